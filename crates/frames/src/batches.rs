//! A matrix of labelled rows, a batch at a time.

use permstat_core::{Error, Result};

use crate::file::ReadAhead;
use crate::rows::Backing;
use crate::summaries::review_label;
use crate::{MAX_ROWS, Rows};

/// A batch ends once it has so many rows or cells: enough to keep all threads busy, and few enough to stay in cache.
const BATCH_ROWS: usize = 1 << 13;
const BATCH_CELLS: usize = 1 << 18;

/// The rows of a source whose first column holds their labels and whose other columns hold numbers.
#[derive(Debug)]
pub struct Batches<'a> {
    rows: Rows<'a>,
    /// The columns to keep, counted from the first of numbers.
    columns: Vec<usize>,
    ahead: ReadAhead,
    count: usize,
    labels: Vec<String>,
    values: Vec<f64>,
}

impl<'a> Batches<'a> {
    /// Streams these `columns` of the `rows`, counted from the first after the labels. There must be one at least.
    pub fn new(mut rows: Rows<'a>, columns: Vec<usize>) -> Self {
        rows.allow_missing();
        Self { rows, columns, ahead: ReadAhead::default(), count: 0, labels: Vec::new(), values: Vec::new() }
    }

    /// The labels of the next rows, and their numbers row by row with NaN where missing; `None` after the last.
    pub fn read(&mut self) -> Result<Option<(&[String], &[f64])>> {
        let most = BATCH_CELLS.div_ceil(self.rows.names().len().max(1)).min(BATCH_ROWS);
        self.labels.clear();
        let has_batch = match &mut self.rows.backing {
            Backing::File { reader, .. } => {
                self.ahead.read(reader, most, &self.columns, &mut self.labels, &mut self.values)?
            }
            Backing::Memory { .. } => self.copy(most)?,
        };
        self.labels.iter().for_each(|label| review_label(label, self.rows.origin(), self.rows.remarks()));
        self.count += self.labels.len();
        match (has_batch, self.count) {
            (false, 0) => Err(Error::data(format!("{} has no rows", self.rows.name()))),
            (false, _) => Ok(None),
            (true, ..=MAX_ROWS) => Ok(Some((&self.labels, &self.values))),
            (true, _) => Err(Error::data(format!("{} is over the limit of {MAX_ROWS} rows", self.rows.name()))),
        }
    }

    /// Takes at `most` so many rows that need no parsing, and returns whether there was one.
    fn copy(&mut self, most: usize) -> Result<bool> {
        self.values.clear();
        while self.labels.len() < most && self.rows.advance()? {
            for column in &self.columns {
                self.values.push(self.rows.number(column + 1)?);
            }
            self.labels.push(self.rows.label());
        }
        Ok(!self.labels.is_empty())
    }
}
