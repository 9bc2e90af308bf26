//! Leik and Gove's measure of nominal association.

use permstat_core::{Result, Table};
use permstat_null::{FixedMargins, Inference, Outcome, Sides, Test, record};

use super::Maximum;
use super::independence::{outcome, varying};

record! {
    /// The other values of a [`LeikGove`] test.
    pub struct LeikGoveDetails {
        /// The pairs of observations that share a cell.
        pub tied: f64,
        /// The same for the expected counts.
        pub tied_expected: f64,
        /// The most that the margins allow.
        pub tied_max: f64,
        /// The share of all pairs that are then tied on both variables or on neither.
        pub coverage: f64,
    }
}

/// The pairs that share a cell, scaled from 0 at the expected counts to 1 at their maximum (Leik & Gove 1969).
///
/// The measure is symmetric in the variables and can be negative. Both margins are fixed. The methods are exact and
/// resample.
///
/// ```
/// use permstat_tables::{Inference, LeikGove, Table};
///
/// let table = Table::from_rows(&[[5, 0], [0, 3]])?;
/// let outcome = LeikGove::new(&table).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 1.0);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct LeikGove<'a> {
    table: &'a Table,
    maximum: Maximum,
}

impl<'a> LeikGove<'a> {
    /// For a two-way table.
    pub fn new(table: &'a Table) -> Self {
        Self { table, maximum: Maximum::Exact }
    }

    /// Sets how the maximum is found; exactly by default.
    #[must_use]
    pub fn maximum(mut self, maximum: Maximum) -> Self {
        self.maximum = maximum;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not two-way, fewer than two categories of a factor are observed, or the maximum or the inference is
    /// beyond reach.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<LeikGoveDetails>> {
        self.table.two_way()?;
        let table = varying(self.table)?;
        let squares = |counts: &[u64]| counts.iter().map(|&count| (count as f64).powi(2)).sum::<f64>();
        let n = table.total() as f64;
        let rows = squares(&table.margin(0));
        let columns = squares(&table.margin(1));
        let observed = squares(table.counts());
        let expected = rows * columns / (n * n);
        let most = self.maximum.of_squares(&table, |_| 1.0, &inference.settings().limits)?;
        let [tied, tied_expected, tied_max] = [observed, expected, most].map(|squares| (squares - n) / 2.0);
        let details = LeikGoveDetails {
            tied,
            tied_expected,
            tied_max,
            coverage: 1.0 - (rows + columns - 2.0 * most) / (n * (n - 1.0)),
        };
        let verdict = Test::new(&FixedMargins::squares(&table, None), Sides::Upper).run(inference)?;
        Ok(outcome(
            "Leik and Gove's measure",
            self.table,
            ("d", (observed - expected) / (most - expected)),
            details,
            verdict,
        ))
    }
}
