//! The difference of two proportions.

use permstat_core::{Result, Table};
use permstat_null::{Inference, Outcome, record};

use super::Fourfold;

record! {
    /// The other values of a [`PercentageDifference`] test.
    pub struct PercentageDifferenceDetails {
        /// φ√N, whose normal law gives the asymptotic p-value.
        pub z: f64,
        /// The same difference between the columns, a/c₁ − b/c₂.
        pub column_difference: f64,
    }
}

/// The share of the first column in the first row, less that in the second: a/r₁ − c/r₂.
///
/// It is the slope of the columns on the rows, and Somers' d. The p-value is that of [`Phi`](crate::Phi).
/// Without events, so with a column that is empty or absent, it is 0 with p = 1, and the details are NaN.
///
/// ```
/// use permstat_tables::{Inference, PercentageDifference, Table};
///
/// let table = Table::from_rows(&[[8, 2], [4, 6]])?;
/// let outcome = PercentageDifference::new(&table).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.4);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PercentageDifference<'a> {
    table: &'a Table,
}

impl<'a> PercentageDifference<'a> {
    /// For a table with the rows a, b and c, d.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not 2 × 2, a row is empty, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PercentageDifferenceDetails>> {
        let widened = (self.table.two_way()? == (2, 1)).then(|| with_empty_column(self.table)).transpose()?;
        let table = Fourfold::with_any_margins(widened.as_ref().unwrap_or(self.table))?;
        table.check_margin(0)?;
        let [r1, r2, c1, c2] = table.margins();
        let cross = table.determinant();
        let details = PercentageDifferenceDetails { z: table.z(), column_difference: cross / (c1 * c2) };
        table.outcome("Difference of proportions", ("difference", cross / (r1 * r2)), details, inference)
    }
}

/// A table of two rows and one column, with a column for the outcome that never occurred.
fn with_empty_column(table: &Table) -> Result<Table> {
    let counts = table.counts();
    let only = &table.labels()[1][0];
    Table::from_rows(&[[counts[0], 0], [counts[1], 0]])?.labelled(0, &table.names()[0], &table.labels()[0])?.labelled(
        1,
        &table.names()[1],
        [only.clone(), format!("not {only}")],
    )
}
