//! Goodman and Kruskal's tau.

use permstat_core::{Result, Table};
use permstat_moments::ChiSquare;
use permstat_null::{Divergence, FixedMargins, Inference, Method, Outcome, Sides, Test, record};

use super::independence::{degrees_of_freedom, outcome};
use super::prediction::{Prediction, claim};

record! {
    /// The other values of a [`GoodmanKruskalTau`] test.
    pub struct GoodmanKruskalTauDetails {
        /// (N − 1)(m − 1)τ, for m predicted categories (Light & Margolin 1971).
        pub chi_square: f64,
        /// Its degrees of freedom.
        pub df: usize,
    }
}

/// The share of errors that one variable saves when the other is guessed in proportion to its frequencies (Goodman &
/// Kruskal 1954).
///
/// τ = (N Σ Oᵢⱼ²/Rᵢ − Σ Cⱼ²)/(N² − Σ Cⱼ²), and its test is one of the homogeneity of the rows. Both margins are fixed. The
/// methods are exact, resample and asymptotic. The last holds only if the predicted categories are about equally
/// common, so `auto` never takes it.
///
/// ```
/// use permstat_tables::{GoodmanKruskalTau, Inference, Table};
///
/// let table = Table::from_rows(&[[4, 0, 2], [0, 4, 2]])?;
/// let outcome = GoodmanKruskalTau::new(&table).test(&Inference::default())?;
/// assert!((outcome.statistic()? - 1.0 / 3.0).abs() < 1e-12);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct GoodmanKruskalTau<'a> {
    table: &'a Table,
    variant: Prediction,
}

impl<'a> GoodmanKruskalTau<'a> {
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
    pub fn test(&self, inference: &Inference) -> Result<Outcome<GoodmanKruskalTauDetails>> {
        let table = self.variant.orient(self.table)?;
        let n = table.total() as f64;
        let (_, width) = table.two_way()?;
        let rows = table.margin(0);
        let cells = table.counts().iter().zip(Divergence::expected(&table)).enumerate();
        let between: f64 =
            cells.map(|(cell, (&count, expected))| (count as f64 - expected).powi(2) / rows[cell / width] as f64).sum();
        let tau = (n * between / table.margin(1).iter().map(|&total| total as f64 * (n - total as f64)).sum::<f64>())
            .min(1.0);
        let details = GoodmanKruskalTauDetails {
            chi_square: (n - 1.0) * (width - 1) as f64 * tau,
            df: degrees_of_freedom(&table),
        };
        let shape = FixedMargins::squares(&table, Some(0));
        let verdict = Test::new(&shape, Sides::Upper)
            .asymptotic(details.chi_square, ChiSquare::new(details.df as f64)?)
            .distrust(Method::Asymptotic)
            .run(inference)?;
        Ok(outcome("Goodman and Kruskal's tau", self.table, ("tau", tau), details, verdict).with_claim(claim(&table)))
    }
}
