//! Binary responses of the same subjects to several treatments.

use permstat_core::{Cost, Error, Limits, Result, Variables, check};

use super::ratings::counts_of;

/// Rows of 0 and 1, with their counts and margins.
pub(super) struct Matched<'a> {
    responses: &'a Variables<'a>,
    counts: Vec<u64>,
    pub(super) subjects: u64,
    /// The successes of each treatment.
    pub(super) column_totals: Vec<u64>,
    /// The successes in each row.
    row_totals: Vec<u64>,
}

impl<'a> Matched<'a> {
    pub(super) fn new(responses: &'a Variables<'a>, counts: Option<&[u64]>) -> Result<Self> {
        check::at_least(2, "treatments", responses.count())?;
        let counts = counts_of(responses.n(), counts)?;
        let subjects = counts.iter().sum();
        check::at_least(1, "subjects", usize::from(subjects > 0))?;
        let mut row_totals = vec![0; responses.n()];
        let mut column_totals = vec![0; responses.count()];
        for (treatment, column) in responses.columns().enumerate() {
            for (row, &value) in column.iter().enumerate().filter(|cell| *cell.1 != 0.0) {
                if value != 1.0 {
                    let name = &responses.names()[treatment];
                    return Err(Error::data(format!(
                        "observation {} of {name} is {value}, but must be 0 or 1",
                        row + 1
                    )));
                }
                row_totals[row] += 1;
                column_totals[treatment] += counts[row];
            }
        }
        Ok(Self { responses, counts, subjects, column_totals, row_totals })
    }

    /// The number of treatments.
    pub(super) fn k(&self) -> u64 {
        self.column_totals.len() as u64
    }

    /// The successes in each row that occurs, with its count.
    pub(super) fn rows(&self) -> impl Iterator<Item = (u64, u64)> {
        self.row_totals.iter().copied().zip(self.counts.iter().copied()).filter(|row| row.1 > 0)
    }

    /// The number of each row whose total is `wanted`, once for each of its subjects.
    pub(super) fn expanded(&self, wanted: impl Fn(u64) -> bool, limits: &Limits) -> Result<Vec<usize>> {
        let rows = || (0..self.counts.len()).filter(|&row| wanted(self.row_totals[row]));
        let subjects: f64 = rows().map(|row| self.counts[row] as f64).sum();
        let size = subjects * (200.0 + 60.0 * self.k() as f64);
        limits.admit("permuting within each subject", Cost::new(size, size))?;
        Ok(rows().flat_map(|row| std::iter::repeat_n(row, self.counts[row] as usize)).collect())
    }

    pub(super) fn row_total(&self, row: usize) -> u64 {
        self.row_totals[row]
    }

    pub(super) fn row(&self, row: usize) -> Vec<f64> {
        self.responses.row(row).into_owned()
    }
}
