//! The resamples of one run, drawn in parts.
//!
//! A procedure is run once for each part, as if the part's range were all its resamples, and each of its loops over
//! them writes down what it found. Then it is run once more, and each loop reads the sum of those entries instead of
//! drawing. So the procedure needs no code of its own to be split. It must only pass through the same loops in the same
//! order, whatever they find.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use permstat_core::{Error, Result};

/// What one loop found. Numbers are kept as their bits, which every format stores without loss.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
pub enum Entry {
    /// Counts over the resamples. Those of the parts are added.
    Counts(Vec<u64>),
    /// Equally many words for each resample. Those of the parts are joined.
    Values(Vec<u64>),
    /// What tells the data of the next loops from other data. It is the same in all parts.
    Subject(Vec<u64>),
}

impl Entry {
    /// Takes in the entry of the next range.
    fn extend(&mut self, next: &Self) -> Result<()> {
        match (self, next) {
            (Self::Counts(counts), Self::Counts(more)) if counts.len() == more.len() => {
                counts.iter_mut().zip(more).for_each(|(count, more)| *count = count.saturating_add(*more));
            }
            (Self::Values(values), Self::Values(more)) => values.extend(more),
            (Self::Subject(subject), Self::Subject(other)) if subject == other => {}
            _ => return Err(foreign()),
        }
        Ok(())
    }
}

/// The entries that a run writes for one part, or reads for all. Clones share them.
#[derive(Debug, Clone)]
pub struct Ledger {
    /// The resamples of the whole run.
    total: u64,
    /// The range that is drawn, if the entries are being written.
    part: Option<Range<u64>>,
    entries: Arc<Mutex<VecDeque<Entry>>>,
}

impl Ledger {
    /// For drawing a `range` of so many resamples in `total`.
    pub fn for_part(range: Range<u64>, total: u64) -> Self {
        Self { total, part: Some(range), entries: Arc::default() }
    }

    /// For a run of so many resamples in `total`, from the entries of its `parts` in the order of their ranges.
    ///
    /// # Errors
    /// They are not those of the same loops.
    pub fn of_parts<'a>(parts: impl IntoIterator<Item = &'a [Entry]>, total: u64) -> Result<Self> {
        let mut parts = parts.into_iter();
        let mut entries = parts.next().unwrap_or_default().to_vec();
        for part in parts {
            if part.len() != entries.len() {
                return Err(foreign());
            }
            entries.iter_mut().zip(part).try_for_each(|(entry, next)| entry.extend(next))?;
        }
        Ok(Self { total, part: None, entries: Arc::new(Mutex::new(entries.into())) })
    }

    /// The resamples of the whole run.
    pub fn total(&self) -> u64 {
        self.total
    }

    /// The resamples that this run stands for.
    pub fn range(&self) -> Range<u64> {
        self.part.clone().unwrap_or(0..self.total)
    }

    /// Whether this is for one part, and not for all.
    pub fn is_for_part(&self) -> bool {
        self.part.is_some()
    }

    /// Takes out the entries that have been written.
    pub fn written(&self) -> Vec<Entry> {
        std::mem::take(&mut *self.entries()).into()
    }

    /// Checks that every entry has been read.
    ///
    /// # Errors
    /// One has not.
    pub fn close(&self) -> Result<()> {
        if self.entries().is_empty() { Ok(()) } else { Err(foreign()) }
    }

    /// The error for a procedure that cannot be drawn in parts.
    pub fn refusal() -> Error {
        Error::setting("parts", "the resamples of this procedure cannot be added up, so run it in one piece")
    }

    /// The `width` counts of a loop: those that `count` gives in a part, and else the sum of all parts.
    pub(crate) fn counts(&self, width: usize, count: impl FnOnce() -> Result<Vec<u64>>) -> Result<Vec<u64>> {
        match self.enter(|| count().map(Entry::Counts))? {
            Entry::Counts(counts) if counts.len() == width => Ok(counts),
            _ => Err(foreign()),
        }
    }

    /// Likewise `width` words for each resample.
    pub(crate) fn values(&self, width: usize, draw: impl FnOnce() -> Result<Vec<u64>>) -> Result<Vec<u64>> {
        let range = self.range();
        match self.enter(|| draw().map(Entry::Values))? {
            Entry::Values(values)
                if Some(values.len() as u64) == (range.end - range.start).checked_mul(width as u64) =>
            {
                Ok(values)
            }
            _ => Err(foreign()),
        }
    }

    /// Writes the `subject` of the next loops in a part, and else checks that the parts had the same.
    pub(crate) fn subject(&self, subject: Vec<u64>) -> Result<()> {
        let subject = Entry::Subject(subject);
        if self.enter(|| Ok(subject.clone()))? == subject { Ok(()) } else { Err(foreign()) }
    }

    fn enter(&self, find: impl FnOnce() -> Result<Entry>) -> Result<Entry> {
        if self.part.is_none() {
            return self.entries().pop_front().ok_or_else(foreign);
        }
        let entry = find()?;
        self.entries().push_back(entry.clone());
        Ok(entry)
    }

    fn entries(&self) -> MutexGuard<'_, VecDeque<Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn foreign() -> Error {
    Error::setting("parts", "they were not all drawn for this procedure, with these data and settings")
}

/// A value that a ledger can hold.
pub trait Word: Copy {
    /// Its bits.
    fn to_word(self) -> u64;

    /// The value with these bits.
    fn from_word(word: u64) -> Self;
}

impl Word for f64 {
    fn to_word(self) -> u64 {
        self.to_bits()
    }

    fn from_word(word: u64) -> Self {
        Self::from_bits(word)
    }
}

impl Word for i64 {
    fn to_word(self) -> u64 {
        self.cast_unsigned()
    }

    fn from_word(word: u64) -> Self {
        word.cast_signed()
    }
}
