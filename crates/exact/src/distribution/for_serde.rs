//! A stored null distribution: its values, and their counts in decimal digits, as those outgrow any number type.

use num_bigint::BigUint;
use permstat_core::{check, stored};
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::NullDistribution;

#[derive(Serialize, Deserialize)]
struct Stored {
    #[serde(with = "stored")]
    values: Vec<f64>,
    counts: Vec<String>,
}

impl Serialize for NullDistribution {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let counts = (0..self.values().len()).map(|index| self.count(index).to_string()).collect();
        Stored { values: self.values().to_vec(), counts }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for NullDistribution {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Stored { values, counts } = Stored::deserialize(deserializer)?;
        check::exactly(values.len(), "counts", counts.len()).map_err(Error::custom)?;
        let count = |digits: &String| digits.parse().map_err(|_| Error::custom(format!("'{digits}' is not a count")));
        let counts = counts.iter().map(count).collect::<Result<Vec<BigUint>, D::Error>>()?;
        Self::from_counts(values.into_iter().zip(counts)).map_err(Error::custom)
    }
}
