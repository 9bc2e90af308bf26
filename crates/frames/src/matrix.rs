//! Numbers with labels along both sides.

use permstat_core::{Error, Result};

use crate::{MAX_CELLS, Rows, labels, quoted};

/// A labelled square matrix without missing values. Whether it is symmetric is for the procedure to check.
#[derive(Debug, Clone, PartialEq)]
pub struct Matrix {
    /// The labels of the rows, which are also those of the columns.
    pub labels: Vec<String>,
    /// The values, row by row.
    pub values: Vec<f64>,
}

impl Matrix {
    /// Reads a matrix whose columns may be in another order than its rows. An empty triangle mirrors the other one,
    /// and an empty diagonal is 0.
    pub(crate) fn read(mut rows: Rows) -> Result<Self> {
        let names = rows.names();
        let is_before_labels = |&[number, next]: &[&str; 2]| {
            names.iter().skip(2).any(|name| name == next)
                && !names.iter().any(|name| name == number || name.strip_prefix('X') == Some(number))
        };
        if rows.has_row_numbers() && rows.indexed().first().is_some_and(is_before_labels) {
            rows.skip_index();
        }
        let file = rows.name().to_owned();
        let n = rows.extent().saturating_sub(1);
        let not_square = |found: String| {
            Error::data(format!(
                "{file} has {n} columns of numbers and {found} rows, but must be square, with labels in its header and first column"
            ))
        };
        Self::check_size(n, &file)?;
        rows.allow_ragged();
        let mut labels = Vec::new();
        let mut values = Vec::new();
        while rows.advance()? {
            if labels.len() == n {
                return Err(not_square(format!("more ({})", rows.origin().line(rows.line()))));
            }
            if values.try_reserve_exact(if labels.len() == 1 { n * (n - 1) } else { 0 }).is_err() {
                return Err(Error::data(format!("{file}: a matrix of {n} rows does not fit in memory")));
            }
            for column in 1..=n {
                values.push(rows.number(column)?);
            }
            labels.push(rows.label());
        }
        if labels.len() != n || n == 0 {
            return Err(not_square(labels.len().to_string()));
        }
        let header = &rows.names()[1..=n];
        let columns = labels::places(header, &labels, &file)
            .map_err(|error| Error::data(format!("{error}. The rows and columns of a matrix need the same labels")))?;
        if !columns.is_sorted() {
            for row in values.chunks_exact_mut(n) {
                for (&column, value) in columns.iter().zip(row.to_vec()) {
                    row[column] = value;
                }
            }
        }
        Self { labels, values }.completed(&file)
    }

    /// The rows and columns that have the given `labels`, in that order.
    pub fn matched(&self, labels: &[String], file: &str) -> Result<Self> {
        let places = labels::places(labels, &self.labels, file)?;
        let n = self.labels.len();
        if places.len() < n {
            let extra = (0..n).find(|place| !places.contains(place)).unwrap_or(0);
            return Err(Error::data(format!(
                "{} is in {file}, but not in the other file",
                quoted(&self.labels[extra])
            )));
        }
        self.among(labels, file)
    }

    /// As [`matched`](Self::matched), leaving out the rows and columns that have other labels.
    pub fn among(&self, labels: &[String], file: &str) -> Result<Self> {
        let places = labels::places(labels, &self.labels, file)?;
        let n = self.labels.len();
        let values = places.iter().flat_map(|row| places.iter().map(move |column| self.values[row * n + column]));
        Ok(Self { labels: labels.to_vec(), values: values.collect() })
    }

    /// Refuses `n` rows of a `file` before any is read.
    pub(crate) fn check_size(n: usize, file: &str) -> Result<()> {
        if n.saturating_mul(n) > MAX_CELLS {
            return Err(Error::data(format!("{file}: over the limit of {MAX_CELLS} cells for a matrix")));
        }
        Ok(())
    }

    /// Fills in an empty triangle and diagonal, and refuses any other gap.
    pub(crate) fn completed(mut self, file: &str) -> Result<Self> {
        let n = self.labels.len();
        let is_empty = |values: &[f64]| values.iter().all(|value| value.is_nan());
        let lacks_upper = (0..n).all(|row| is_empty(&self.values[row * n..][row + 1..n]));
        let lacks_lower = (0..n).all(|row| is_empty(&self.values[row * n..][..row]));
        for at in 0..n * n {
            if self.values[at].is_nan() {
                let row = at / n;
                let column = at % n;
                let mirrored = self.values[column * n + row];
                self.values[at] = match row == column {
                    true => 0.0,
                    false if lacks_upper != lacks_lower && !mirrored.is_nan() => mirrored,
                    false => {
                        let row = quoted(&self.labels[row]);
                        let column = quoted(&self.labels[column]);
                        return Err(Error::data(format!("{file}, row {row}, column {column}: the value is missing")));
                    }
                };
            }
        }
        Ok(self)
    }
}
