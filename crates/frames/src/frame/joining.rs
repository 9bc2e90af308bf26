//! The columns of two sources, side by side.

use permstat_core::{Error, Result};

use super::Frame;
use crate::header::folded;
use crate::{labels, quoted};

impl Frame<'_> {
    /// Puts beside each row that of `other` with the same first cell. Both must have kept their first columns.
    pub fn joined(mut self, other: &Self) -> Result<Self> {
        let key_of =
            |frame: &Self| frame.columns(Self::FIRST).first().map_or(String::new(), |key| key.name().to_owned());
        let key = key_of(&self);
        let cells = self.columns(Self::FIRST).into_iter().flat_map(|key| key.cells());
        let keys = labels::grouping(&key, cells, None, &self.notation)?;
        // A first column of counts could match ids by chance. Several rows may share a site, but then the names say so.
        if keys.count() < keys.n() && folded(&key) != folded(&key_of(other)) {
            return Err(Error::data(format!(
                "the first column of {}, {}, repeats a value, and is not named as the first of {}, {}; both must label \
                 the rows",
                self.name(),
                quoted(&key),
                other.name(),
                quoted(&key_of(other))
            )));
        }
        // A grouping respells decimal commas, but the other source has them as they are.
        let mut spellings = vec![String::new(); keys.count()];
        for (&code, spelling) in keys.codes().iter().zip(self.keys()) {
            spellings[code] = spelling;
        }
        let places = labels::places(&spellings, &other.keys(), other.name()).map_err(|error| {
            Error::data(format!(
                "{error}. The first columns of {} and {} must label the rows",
                self.name(),
                other.name()
            ))
        })?;
        let beside = other.selected(&keys.codes().iter().map(|&code| places[code]).collect::<Vec<_>>())?;

        let both = |own: &[bool], others: &[bool]| own.iter().zip(others).map(|(&own, &other)| own && other).collect();
        let is_complete = both(&self.is_complete, &beside.is_complete);
        self.is_chosen = match (&self.is_chosen, &beside.is_chosen) {
            (Some(own), Some(others)) => Some(both(own, others)),
            (own, others) => own.clone().or_else(|| others.clone()),
        };
        self.beside = Some(Box::new(beside));
        Ok(self.with_complete(is_complete))
    }
}
