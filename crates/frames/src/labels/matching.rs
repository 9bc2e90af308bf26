//! Finding a label among those of a column or of another file.

use std::collections::{HashMap, HashSet};

use permstat_core::{Error, Result};

use super::number_of;
use crate::header::{folded, nearest};
use crate::quoted;

/// Labels, to be found by any of their spellings. In each map `None` stands for several, of which none is then found.
#[derive(Debug)]
pub struct Index<'a> {
    exact: HashMap<&'a str, usize>,
    /// By the bits of the number.
    by_number: HashMap<u64, Option<usize>>,
    loose: HashMap<String, Option<usize>>,
    repeated: Option<&'a str>,
}

impl<'a> Index<'a> {
    /// Indexes the `labels` that are not empty.
    pub fn new(labels: &'a [String]) -> Self {
        let mut index =
            Self { exact: HashMap::new(), by_number: HashMap::new(), loose: HashMap::new(), repeated: None };
        for (place, label) in labels.iter().enumerate().filter(|(_, label)| !label.is_empty()) {
            if index.exact.insert(label, place).is_some() {
                index.repeated.get_or_insert(label);
            }
            if let Some(number) = number_of(label) {
                index.by_number.entry(number.to_bits()).and_modify(|only| *only = None).or_insert(Some(place));
            }
            index.loose.entry(syntactic(label)).and_modify(|only| *only = None).or_insert(Some(place));
        }
        index
    }

    /// The first label that stands twice.
    pub fn repeated(&self) -> Option<&'a str> {
        self.repeated
    }

    /// The place of `label`, or else of the one that is the same number. A comma in `label` may be its decimal mark.
    pub fn find(&self, label: &str) -> Option<usize> {
        let by_number = || *self.by_number.get(&number_with_either_mark(label)?.to_bits())?;
        self.exact.get(label).copied().or_else(by_number)
    }

    /// As [`find`](Self::find), or else regardless of case and of how R respells a header.
    pub fn find_loosely(&self, label: &str) -> Option<usize> {
        self.find(label).or_else(|| *self.loose.get(&syntactic(label))?)
    }
}

/// The number that a `label` spells, in which a comma may be the decimal mark.
pub fn number_with_either_mark(label: &str) -> Option<f64> {
    number_of(&label.replacen(',', ".", 1))
}

/// The labels that a flag has `listed`, each spelt as among `labels` if it is there.
pub fn respelt(listed: &[String], labels: &[String]) -> Vec<String> {
    let index = Index::new(labels);
    let as_typed: HashSet<&String> = listed.iter().collect();
    let spelt = |label: &String| {
        let own = index.find(label).map(|place| &labels[place]);
        // Of `01` and `1` in one list, only one can be the column's `1`.
        own.filter(|own| !as_typed.contains(own)).unwrap_or(label).clone()
    };
    listed.iter().map(spelt).collect()
}

/// Where each of `labels` stands among the `keys` of `file`; see [`Index::find_loosely`].
pub fn places(labels: &[String], keys: &[String], file: &str) -> Result<Vec<usize>> {
    let index = Index::new(keys);
    if let Some(key) = index.repeated() {
        return Err(Error::data(format!("{file} has the label {} twice", quoted(key))));
    }
    let mut is_taken = vec![false; keys.len()];
    let place_of = |label: &String| {
        let Some(place) = index.find_loosely(label) else {
            let near = nearest(label, keys.iter().map(String::as_str));
            let advice = near.map_or(String::new(), |near| format!("; the nearest is {}", quoted(near)));
            return Err(Error::data(format!("{file} has no row for {}{advice}", quoted(label))));
        };
        if std::mem::replace(&mut is_taken[place], true) {
            return Err(Error::data(format!("the label {} is matched to {file} twice", quoted(label))));
        }
        Ok(place)
    };
    labels.iter().map(place_of).collect()
}

/// A label without case, as R respells it in a header: `1` as `X1`, `site a` as `site.a`.
fn syntactic(label: &str) -> String {
    let prefix = if label.starts_with(|c: char| c.is_ascii_digit()) { "x" } else { "" };
    prefix.to_owned() + &folded(label).replace([' ', '-'], ".")
}
