//! The likelihood-ratio test of independence.

use permstat_core::{Result, Table};
use permstat_null::{Divergence, Inference, Outcome, record};

use super::independence::{Tested, outcome, varying};

record! {
    /// The other values of a [`GTest`] test.
    pub struct GTestDetails {
        /// The degrees of freedom.
        pub df: usize,
        /// The smallest expected count.
        pub min_expected: f64,
    }
}

/// The likelihood-ratio test of the mutual independence of two or more factors (Wilks 1935).
///
/// G = 2 Σ O ln(O/E), where an empty cell adds 0. All one-way margins are fixed, and empty categories are dropped. The
/// methods are exact, resample and asymptotic, without a correction.
///
/// ```
/// use permstat_tables::{GTest, Inference, Table};
///
/// let table = Table::from_rows(&[[20, 5, 1], [10, 15, 9]])?;
/// let outcome = GTest::new(&table).test(&Inference::default())?;
/// assert!((outcome.p_value()?.value() - 0.00095).abs() < 1e-5);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct GTest<'a> {
    table: &'a Table,
}

impl<'a> GTest<'a> {
    /// For a table of two or more factors.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// Fewer than two categories of a factor are observed, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<GTestDetails>> {
        let tested = Tested::new(&varying(self.table)?, Divergence::LikelihoodRatio, inference)?;
        let details = GTestDetails { df: tested.df, min_expected: tested.min_expected };
        let warning = tested.warning();
        Ok(outcome("Likelihood-ratio test", self.table, ("G", tested.value), details, tested.verdict)
            .with_warning(warning))
    }
}
