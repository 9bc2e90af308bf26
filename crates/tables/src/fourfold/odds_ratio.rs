//! The cross-product ratio.

use permstat_core::{Result, Table};
use permstat_moments::{Law, Normal};
use permstat_null::{Inference, Interval, Outcome, record};

use super::Fourfold;

record! {
    /// The other values of an [`OddsRatio`] test.
    pub struct OddsRatioDetails {
        /// φ√N, whose normal law gives the asymptotic p-value.
        pub z: f64,
        /// Whether bc = 0.
        pub infinite: bool,
        /// Its logarithm, unless a cell is 0.
        pub log_odds_ratio: Option<f64>,
        /// The standard error of that, √(1/a + 1/b + 1/c + 1/d).
        pub se: Option<f64>,
    }
}

/// The sample odds ratio ad/(bc), with Woolf's (1955) interval.
///
/// The interval is two-sided whatever the alternative, and absent if a cell is 0. [`FisherExact`](crate::FisherExact)
/// has the conditional estimate and its exact interval. The p-value is that of [`Phi`](crate::Phi).
///
/// ```
/// use permstat_tables::{Inference, OddsRatio, Table};
///
/// let table = Table::from_rows(&[[8, 2], [4, 6]])?;
/// let outcome = OddsRatio::new(&table).test(&Inference::default())?;
/// assert_eq!(outcome.estimate()?, 6.0);
/// assert!(outcome.interval()?.low < 1.0);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct OddsRatio<'a> {
    table: &'a Table,
}

impl<'a> OddsRatio<'a> {
    /// For a table with the rows a, b and c, d.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not 2 × 2, a margin is empty, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<OddsRatioDetails>> {
        let table = Fourfold::new(self.table)?;
        let level = inference.interval_level()?;
        let cells = table.cells();
        let ratio = table.odds_ratio();
        let se = (!cells.contains(&0.0)).then(|| cells.iter().map(|count| count.recip()).sum::<f64>().sqrt());
        let details = OddsRatioDetails {
            z: table.z(),
            infinite: ratio.is_infinite(),
            log_odds_ratio: se.map(|_| ratio.ln()),
            se,
        };
        let outcome = table.outcome("Odds ratio", ("odds ratio", ratio), details, inference)?;
        Ok(outcome.with_interval(se.zip(level).map(|(se, level)| ratio_interval(ratio, se, level))))
    }
}

/// The normal interval of a `ratio` whose logarithm has the standard error `se`.
pub(super) fn ratio_interval(ratio: f64, se: f64, level: f64) -> Interval {
    let factor = (se * Normal.upper_quantile((1.0 - level) / 2.0)).exp();
    Interval::new(ratio / factor, ratio * factor, level)
}
