//! Data whose variables no role names: items that `--data` lists, and features in rows.

use permstat::{Error, Result, Variables};
use permstat_frames::{Batches, MAX_CELLS, Rows, labels, quoted};

use super::Call;
use super::sources::Key;

/// The rows of a matrix of features by samples, which may be too many to hold.
#[derive(Debug)]
pub(crate) struct Features<'a> {
    /// The call on the samples in `--data`, without those that have a missing value there.
    pub(crate) samples: Call<'a>,
    batches: Batches<'a>,
}

impl Features<'_> {
    /// Hands each batch to `take`: the features' labels, and their values on the samples, feature by feature with NaN
    /// where missing.
    pub(crate) fn for_each_batch(mut self, mut take: impl FnMut(&[String], &[f64]) -> Result<()>) -> Result<()> {
        while let Some((labels, values)) = self.samples.reading(|| self.batches.read())? {
            take(labels, values)?;
        }
        Ok(())
    }
}

impl<'a> Call<'a> {
    /// The same call on all rows of `--data`, whose first cells are its [`row_labels`](Self::row_labels).
    pub(crate) fn all_data(&self) -> Result<Self> {
        let frame = self.reading(|| self.chosen(self.data_frame(Key::Text)?))?;
        Ok(Self { matched: Some(frame), ..self.keeping_missing() })
    }

    /// The columns of the data that have these `names`, in the rows where none of them is missing.
    pub(crate) fn variables_named(&self, names: &[String]) -> Result<Variables<'static>> {
        self.reading(|| {
            let mut rows = self.rows()?;
            let columns = labels::places(names, rows.names(), rows.name())?;
            rows.use_numbers(&columns);
            rows.allow_missing();
            let mut values = Vec::new();
            let mut dropped = 0;
            while rows.advance()? {
                if columns.iter().any(|&column| rows.is_missing(column)) {
                    dropped += 1;
                } else {
                    rows.review_label();
                    push_numbers(&rows, &columns, &mut values)?;
                }
            }
            self.session.dropped_rows.set(dropped);
            Variables::row_major(values, names.len())?.named(names)
        })
    }

    /// The rows of the data as features to stream, whose samples are in `--data`.
    pub(crate) fn features(&self) -> Result<Features<'a>> {
        self.features_of(self.rows()?)
    }

    pub(super) fn features_of(&self, rows: Rows<'a>) -> Result<Features<'a>> {
        if rows.extent() < 2 {
            return Err(Error::data(format!("{} has no columns of samples after its labels", rows.name())));
        }
        let samples = self.samples_of(&rows)?;
        let batches = Batches::new(rows, samples.kept_rows()?);
        Ok(Features { samples, batches })
    }

    /// The rows of the data as variables, and the call on their samples in `--data`. A sample with a missing value
    /// there is left out. The labels of categorical features become codes.
    pub(crate) fn feature_matrix(&self, is_categorical: bool) -> Result<(Variables<'static>, Self)> {
        self.reading(|| {
            let mut rows = self.rows()?;
            let samples = self.samples_of(&rows)?;
            let columns: Vec<usize> = samples.kept_rows()?.iter().map(|sample| sample + 1).collect();
            let mut values = Vec::new();
            let mut names = Vec::new();
            while rows.advance()? {
                if let Some(&column) = columns.iter().find(|&&column| rows.is_missing(column)) {
                    return Err(rows.fault(column, "the value is missing"));
                }
                if is_categorical {
                    let levels =
                        labels::grouping("", columns.iter().map(|&column| rows.cell(column)), None, rows.notation())?;
                    let levels = levels.in_default_order();
                    values.extend(levels.codes().iter().map(|&code| code as f64));
                    check_size(&rows, &values)?;
                } else {
                    push_numbers(&rows, &columns, &mut values)?;
                }
                rows.review_label();
                names.push(rows.label());
            }
            Ok((Variables::column_major(values, names.len())?.named(names)?, samples))
        })
    }

    /// The call on the complete rows of `--data` that the header of `rows` names.
    fn samples_of(&self, rows: &Rows) -> Result<Self> {
        let names = rows.names().get(1..rows.extent()).unwrap_or_default();
        let samples = self.data_for(names)?;
        if let Some(first) = rows.names().first().filter(|first| !first.is_empty() && !names.contains(first))
            && self.data_frame(Key::Among(names))?.keys().contains(first)
        {
            self.warn(format!(
                "the first column of {} was read as the labels of the features, but {} is a sample in --data",
                rows.name(),
                quoted(first)
            ));
        }
        Ok(samples.dropping_missing())
    }
}

fn push_numbers(rows: &Rows, columns: &[usize], values: &mut Vec<f64>) -> Result<()> {
    for &column in columns {
        values.push(rows.number(column)?);
    }
    check_size(rows, values)
}

fn check_size(rows: &Rows, values: &[f64]) -> Result<()> {
    if values.len() > MAX_CELLS {
        return Err(Error::data(format!("{}: over the limit of {MAX_CELLS} cells", rows.name())));
    }
    Ok(())
}
