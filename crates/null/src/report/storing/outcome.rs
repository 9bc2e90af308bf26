//! Writing and loading an outcome whole.

use std::fmt;

use serde::de::{Deserializer, Error, MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};

use super::report;
use super::value::StoredRecord;
use crate::report::outcome::Summary;
use crate::report::row::RowParts;
use crate::{Fields, FromValue, Outcome, Record, Report, Row, Value};

/// The key that has all of an outcome.
const KEY: &str = "stored";

/// The layout under that key.
const VERSION: u32 = 1;

/// An outcome with its details as values. It borrows the rest when it is written.
#[derive(Serialize, Deserialize)]
pub(super) struct Stored<Overall, Parts, Details> {
    version: u32,
    summary: Overall,
    details: Details,
    rows: Vec<(Parts, Details)>,
}

pub(super) type Loaded = Stored<Summary, RowParts, Value>;

impl Loaded {
    pub(super) fn new(summary: Summary, details: Value, rows: Vec<(RowParts, Value)>) -> Self {
        Self { version: VERSION, summary, details, rows }
    }
}

/// The keys of the command's JSON, and `stored` with all that loading needs.
impl<D: Record, R: Record> Serialize for Outcome<D, R> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut report = self.fields();
        if !self.warnings().is_empty() {
            report.push(("warnings".into(), self.warnings().to_vec().into()));
        }
        if !self.rows().is_empty() {
            report.push(("rows".into(), Value::List(self.row_fields().map(Value::Map).collect())));
        }
        let stored = Stored {
            version: VERSION,
            summary: &self.summary,
            details: StoredRecord(self.details().stored()),
            rows: self.rows().iter().map(|row| (&row.parts, StoredRecord(row.details().stored()))).collect(),
        };
        let mut map = serializer.serialize_map(Some(report.len() + 1))?;
        report.iter().try_for_each(|(key, value)| map.serialize_entry(key, value))?;
        map.serialize_entry(KEY, &stored)?;
        map.end()
    }
}

/// From a format that describes itself, such as JSON, CBOR or MessagePack.
///
/// The command's JSON has no key `stored`, and is loaded from its report: with its numbers and warnings, but without
/// the words of the printed text. That fails for a regression, whose fitted values a report does not have.
impl<'de, D: FromValue, R: FromValue> Deserialize<'de> for Outcome<D, R> {
    fn deserialize<De: Deserializer<'de>>(deserializer: De) -> Result<Self, De::Error> {
        let Stored { version, summary, details, rows } = deserializer.deserialize_map(OutcomeVisitor)?;
        if version > VERSION {
            return Err(Error::custom(format!("the outcome was stored by a later release, in layout {version}")));
        }
        let rows = rows.into_iter().map(|(parts, details)| Ok(Row::from_parts(parts, typed(details)?)));
        Ok(Self::from_parts(summary, typed(details)?, rows.collect::<Result<_, De::Error>>()?))
    }
}

fn typed<T: FromValue, E: Error>(details: Value) -> Result<T, E> {
    T::from_value(details).ok_or_else(|| E::custom(format!("the details are not a {}", std::any::type_name::<T>())))
}

struct OutcomeVisitor;

impl<'de> Visitor<'de> for OutcomeVisitor {
    type Value = Loaded;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an outcome")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Loaded, A::Error> {
        let mut stored = None;
        let mut fields = Fields::new();
        while let Some(key) = entries.next_key::<String>()? {
            if key == KEY {
                stored = Some(entries.next_value()?);
            } else {
                fields.push((key.into(), entries.next_value()?));
            }
        }
        stored.map_or_else(|| report::load(Value::Map(fields)).map_err(Error::custom), Ok)
    }
}
