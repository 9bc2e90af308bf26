//! The differences between two groups within strata.

use permstat_core::combinatorics::lcm;
use permstat_core::{Error, Grouping, Result};
use permstat_ranks::Differences;

/// The strata that have both groups.
pub(super) struct Strata {
    /// The differences of each, first group minus second, and its number of observations.
    strata: Vec<(Differences, usize)>,
}

impl Strata {
    /// `groups` holds 0 for the first group and 1 for the second.
    pub(super) fn new(values: &[f64], groups: &Grouping, strata: &Grouping) -> Result<Self> {
        strata.check(values.len(), 0)?;
        let mut samples = vec![[Vec::new(), Vec::new()]; strata.count()];
        for ((&value, &group), &stratum) in values.iter().zip(groups.codes()).zip(strata.codes()) {
            samples[stratum][group].push(value);
        }
        samples.retain(|[x, y]| !x.is_empty() && !y.is_empty());
        if samples.is_empty() {
            let labels = groups.labels().join(" and ");
            return Err(Error::data(format!("no level of {} has both {labels}", strata.name())));
        }
        let strata = samples.iter().map(|[x, y]| Ok((Differences::new(x, y)?, x.len() + y.len())));
        Ok(Self { strata: strata.collect::<Result<_>>()? })
    }

    /// The least common denominator of the weights 1/(N + 1), if it is at most `most`.
    pub(super) fn denominator(&self, most: u128) -> Option<u128> {
        lcm(self.strata.iter().map(|&(_, size)| size as u128 + 1)).filter(|&multiple| multiple <= most)
    }

    /// The mean of the strata's median differences, weighted by mn/N.
    pub(super) fn mean_of_medians(&self) -> f64 {
        let weight = |(differences, size): &(Differences, usize)| differences.count() as f64 / *size as f64;
        let total: f64 = self.strata.iter().map(weight).sum();
        self.strata.iter().map(|stratum| weight(stratum) / total * stratum.0.median()).sum()
    }

    /// The median of all differences.
    pub(super) fn median(self) -> Result<f64> {
        self.median_by(|_| 1)
    }

    /// The median of all differences, weighted by 1/(N + 1).
    pub(super) fn weighted_median(self) -> Result<f64> {
        // Past this, rounding a weight down changes it by less than a part in 2³².
        const MOST: u128 = 1 << 64;
        let denominator = self.denominator(MOST).unwrap_or(MOST);
        self.median_by(|size| denominator / (size as u128 + 1))
    }

    fn median_by(self, weight: impl Fn(usize) -> u128) -> Result<f64> {
        let weighted = self.strata.into_iter().map(|(differences, size)| (differences, weight(size)));
        Differences::weighted_median(&weighted.collect::<Vec<_>>())
    }
}
