//! Goodman and Kruskal's lambda.

use permstat_core::{Result, Table};
use permstat_null::{FixedMargins, Inference, Outcome, Sides, Test, record};

use super::independence::outcome;
use super::prediction::{Prediction, claim};

record! {
    /// The other values of a [`GoodmanKruskalLambda`] test.
    pub struct GoodmanKruskalLambdaDetails {
        /// The errors of guessing the overall mode.
        pub errors_without: u64,
        /// The errors of guessing the mode within each category of the predictor.
        pub errors_with: u64,
    }
}

/// The share of errors that one variable saves when the mode of the other is guessed (Goodman & Kruskal 1954).
///
/// λ = (Σᵢ maxⱼ Oᵢⱼ − maxⱼ Cⱼ)/(N − maxⱼ Cⱼ). It can be 0 without independence, and then p = 1. Both margins are fixed.
/// The methods are exact and resample.
///
/// ```
/// use permstat_tables::{GoodmanKruskalLambda, Inference, Table};
///
/// let table = Table::from_rows(&[[3, 5, 2], [2, 9, 3], [8, 2, 6]])?;
/// let outcome = GoodmanKruskalLambda::new(&table).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.25);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct GoodmanKruskalLambda<'a> {
    table: &'a Table,
    variant: Prediction,
}

impl<'a> GoodmanKruskalLambda<'a> {
    /// For a two-way table.
    pub fn new(table: &'a Table) -> Self {
        Self { table, variant: Prediction::ColumnsFromRows }
    }

    /// Sets which variable is predicted; the columns by default.
    #[must_use]
    pub fn variant(mut self, variant: Prediction) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not two-way, fewer than two categories of a factor are observed, or the inference cannot be carried
    /// out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<GoodmanKruskalLambdaDetails>> {
        let table = self.variant.orient(self.table)?;
        let mode = |counts: &[u64]| counts.iter().copied().max().unwrap_or(0);
        let errors_without = table.total() - mode(&table.margin(1));
        let errors_with = table.total() - table.rows().map(mode).sum::<u64>();
        let lambda = (errors_without - errors_with) as f64 / errors_without as f64;
        let by_predictor = table.transposed()?;
        let shape = FixedMargins::columns(&by_predictor, |_, counts, _| mode(counts) as i64)?;
        let verdict = Test::new(&shape, Sides::Upper).run(inference)?;
        let details = GoodmanKruskalLambdaDetails { errors_without, errors_with };
        Ok(outcome("Goodman and Kruskal's lambda", self.table, ("lambda", lambda), details, verdict)
            .with_claim(claim(&table)))
    }
}
