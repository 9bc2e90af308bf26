//! Scott's pi.

use permstat_core::{Grouping, Result, Table, check};
use permstat_null::{Blocks, Inference, Outcome, Sides, Test, record};

use super::ratings::{Ratings, Source, one_category};

record! {
    /// The other values of a [`ScottPi`] test.
    pub struct ScottPiDetails {
        /// The share of the objects on which the raters agree.
        pub observed_agreement: f64,
        /// The share expected from their pooled margins.
        pub expected_agreement: f64,
    }
}

/// Measures the agreement of two raters against their pooled margins (Scott 1955).
///
/// π = (p_o − p_e)/(1 − p_e), with p_e = Σ ((Rᵢ + Cᵢ)/2N)². Each rater's own margin is fixed, so the upper tail is
/// that of the plain [`CohenKappa`](crate::CohenKappa). The methods are exact, resample, moments, splitting and, for
/// two raters, saddlepoint.
///
/// ```
/// use permstat_tables::{Inference, ScottPi, Table};
///
/// let outcome = ScottPi::new(&Table::from_rows(&[[3, 1], [1, 3]])?).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.5);
/// assert_eq!(outcome.p_value()?.to_string(), "0.2429 (exact, 17/70)");
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ScottPi<'a> {
    source: Source<'a>,
}

impl<'a> ScottPi<'a> {
    /// From a square `table`, whose row i and column i are the same category.
    pub fn new(table: &'a Table) -> Self {
        Self { source: Source::Table(table) }
    }

    /// From the labels that two `raters` gave, and perhaps how often each row occurs.
    pub fn from_raters(raters: &'a [Grouping], counts: Option<&'a [u64]>) -> Self {
        Self { source: Source::Raters(raters, counts) }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not square, there are not two raters, all ratings are in one category, or the inference cannot
    /// be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<ScottPiDetails>> {
        let ratings = Ratings::new(self.source)?;
        check::exactly(2, "raters", ratings.codes.len())?;
        let shape = Blocks::unanimity(&ratings.codes, Some(&ratings.counts))?;
        let shares = ratings.shares();
        let pooled = shares[0].iter().zip(&shares[1]).map(|(first, second)| (first + second) / 2.0);
        let expected: f64 = pooled.map(|share| share * (1.0 - share)).sum();
        if expected == 0.0 {
            return Err(one_category());
        }
        let observed = shape.disagreement() / ratings.n as f64;
        let details = ScottPiDetails { observed_agreement: 1.0 - observed, expected_agreement: 1.0 - expected };
        Ok(ratings
            .outcome("Scott's pi", details)
            .with_statistic("pi", 1.0 - observed / expected)
            .with_claim("the raters agree more than by chance")
            .with_verdict(Test::new(&shape, Sides::Upper).run(inference)?))
    }
}
