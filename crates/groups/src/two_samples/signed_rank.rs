//! The Wilcoxon signed-rank test.

use permstat_core::{Error, Result, Scaled};
use permstat_exact::linear::signed_rank_lower_critical_value;
use permstat_null::caution;
use permstat_null::{Inference, Method, Outcome, Sides, SignFlips, Test, record};
use permstat_ranks::{Ranking, WalshAverages};

use super::rank_inference::{NormalApproximation, OrderStatistics};
use super::samples::{Paired, location_claim};

/// How the signed-rank test treats differences of zero.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Zeros {
    /// They are removed before ranking, as in R.
    #[default]
    Drop,
    /// They are ranked, and their ranks then ignored (Pratt 1959).
    Pratt,
}

permstat_core::named!(Zeros, "zeros", { Drop => "drop", Pratt => "pratt" });

record! {
    /// The other values of a [`WilcoxonSignedRank`] test.
    pub struct WilcoxonSignedRankDetails {
        /// The number of differences that are not `mu`.
        pub nonzero: usize,
        /// The null mean of V.
        pub mean: f64,
        /// Its null variance, given the ties and zeros.
        pub variance: f64,
        /// V in standard deviations from its mean, after any continuity correction.
        pub z: f64,
    }
}

/// Tests whether a sample, or the differences of pairs, is symmetric about `mu` (Wilcoxon 1945).
///
/// V is the sum of the midranks of |d − mu| over the positive terms. Differences are exact in decimals, and every
/// method is conditional on the ties and zeros.
///
/// The estimate is the pseudomedian: the median of the averages (dᵢ + dⱼ)/2, i ≤ j, of all differences, zeros
/// included. The interval lies between two of those averages, chosen by the untied law.
///
/// ```
/// use permstat_groups::{Inference, WilcoxonSignedRank};
///
/// let (after, before) = ([0.3, 0.4, 1.5, 2.1, 0.9, 1.8], [0.1, 0.6, 0.7, 1.0, 0.4, 1.1]);
/// let outcome = WilcoxonSignedRank::paired(&after, &before).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 19.5);
/// assert_eq!(outcome.p_value()?.to_string(), "0.09375 (exact, 3/32)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct WilcoxonSignedRank<'a> {
    data: Paired<'a>,
    mu: f64,
    zeros: Zeros,
    continuity: bool,
}

impl<'a> WilcoxonSignedRank<'a> {
    /// The test of one sample.
    pub fn new(x: &'a [f64]) -> Self {
        Self { data: Paired::new(x, None), mu: 0.0, zeros: Zeros::default(), continuity: false }
    }

    /// The test of the differences `x` − `y`.
    pub fn paired(x: &'a [f64], y: &'a [f64]) -> Self {
        Self { data: Paired::new(x, Some(y)), ..Self::new(x) }
    }

    /// Names a single sample in the report.
    #[must_use]
    pub fn name(self, x: &'a str) -> Self {
        self.names(x, "y")
    }

    /// Names the members of the pairs in the report.
    #[must_use]
    pub fn names(mut self, x: &'a str, y: &'a str) -> Self {
        self.data.names = [x, y];
        self
    }

    /// Sets the centre under the null hypothesis, 0 by default. It does not affect the estimate.
    #[must_use]
    pub fn mu(mut self, mu: f64) -> Self {
        self.mu = mu;
        self
    }

    /// Sets how differences of zero are ranked.
    #[must_use]
    pub fn zeros(mut self, zeros: Zeros) -> Self {
        self.zeros = zeros;
        self
    }

    /// Corrects the asymptotic method for continuity, as R does by default.
    #[must_use]
    pub fn continuity(mut self, wanted: bool) -> Self {
        self.continuity = wanted;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The lengths differ, a value is not finite, no difference departs from `mu`, or the inference cannot be
    /// carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<WilcoxonSignedRankDetails>> {
        let name = self.data.name();
        let (differences, terms) = self.data.differences(self.mu)?;
        let signed = self.doubled_signed_ranks(terms)?;
        let nonzero = signed.len();
        if nonzero == 0 {
            return Err(Error::data(format!("every value of {name} is {}, so there are no signs to test", self.mu)));
        }
        let level = inference.confidence_level()?;
        let mean = signed.iter().map(|rank| rank.abs() as f64).sum::<f64>() / 4.0;
        let shape = SignFlips::new(&Scaled::from_integers(signed));
        let deviation = shape.observed() as f64 / 4.0;
        let variance = shape.null_moments().variance() / 16.0;
        let test = Test::new(&shape, Sides::Both).prefer(Method::Asymptotic);
        let (verdict, z) =
            NormalApproximation { deviation, variance, continuity: self.continuity }.run(test, inference)?;

        let averages = WalshAverages::new(&differences)?;
        let n = differences.len();
        let ordered = OrderStatistics {
            count: averages.count(),
            smallest: &|rank| averages.smallest(rank),
            variance: averages.count() as f64 * (2.0 * n as f64 + 1.0) / 12.0,
            lower_critical_value: &|alpha, counting| signed_rank_lower_critical_value(n, alpha, counting),
        };
        let (interval, approximated) = ordered.interval(&verdict, self.continuity, inference)?;

        let estimate = averages.median();
        let details = WilcoxonSignedRankDetails { nonzero, mean, variance, z };
        Ok(Outcome::new(format!("Wilcoxon signed-rank test of {name}"), n, details)
            .with_statistic("V", mean + deviation)
            .with_claim(location_claim(&format!("the centre of {name}"), self.mu, verdict.alternative()))
            .with_estimate(format!("pseudomedian of {name}"), estimate)
            .with_interval(interval)
            .with_warning(approximated)
            .with_warning(caution::zeros_in_estimate(n - nonzero, n, self.mu, (estimate, interval), level, &verdict))
            .with_warning(self.data.caution(|name, values| {
                caution::broken_ties(name, values).filter(|_| self.data.is_paired() || self.mu != 0.0)
            }))
            .with_verdict(verdict))
    }

    /// Of the terms that are not zero.
    fn doubled_signed_ranks(&self, mut terms: Vec<f64>) -> Result<Vec<i64>> {
        terms.retain(|&term| term != 0.0 || self.zeros == Zeros::Pratt);
        let ranks = Ranking::new(&terms.iter().map(|term| term.abs()).collect::<Vec<_>>())?.doubled();
        let nonzero = terms.iter().zip(ranks).filter(|&(&term, _)| term != 0.0);
        Ok(nonzero.map(|(&term, rank)| if term > 0.0 { rank } else { -rank }).collect())
    }
}
