//! Kendall's tau.

use permstat_core::{Error, Limits, Result};
use permstat_exact::independence::StudentizedTau;
use permstat_exact::samara_randles_with_limits;
use permstat_moments::{Law, Normal};
use permstat_null::{Inference, Outcome, Sides, Test, Verdict};
use permstat_ranks::Concordance;

use super::bivariate::{Bivariate, coefficient_interval, of_two_variables};
use super::pair_counts::{PairCounts, PairTest, with_pair_counts};
use super::quadrant_shape::{QuadrantShape, Term};
use super::ranked::Ranked;
use super::tau_bootstrap::TauBootstrap;

const NO_INTERVAL: &str = "with ties the Samara-Randles interval holds only for tau-a: \
                           use variant a, or the percentile or bca interval";

/// What S is divided by. Without ties the three are equal.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum KendallTauVariant {
    /// All the pairs.
    A,
    /// The geometric mean of the pairs that differ on x and those that differ on y, as in R and SciPy.
    #[default]
    B,
    /// n²(m − 1)/(2m), where m is the smaller number of distinct values (Stuart 1953).
    C,
}

permstat_core::named!(KendallTauVariant, "variant", { A => "a", B => "b", C => "c" });

impl KendallTauVariant {
    /// Tau of `n` observations with this `s` and so many pairs `tied` on x and on y. The m is that of the `data`.
    pub(super) fn tau(self, s: i128, n: u64, tied: [u128; 2], data: &Concordance) -> f64 {
        let pairs = u128::from(n) * u128::from(n - 1) / 2;
        let m = data.x_margin().distinct().min(data.y_margin().distinct()) as f64;
        let divisor = match self {
            Self::A => pairs as f64,
            Self::B => ((pairs - tied[0]) as f64 * (pairs - tied[1]) as f64).sqrt(),
            Self::C => (n as f64).powi(2) * (m - 1.0) / (2.0 * m),
        };
        (s as f64 / divisor).clamp(-1.0, 1.0)
    }

    fn symbol(self) -> &'static str {
        match self {
            Self::A => "tau-a",
            Self::B => "tau-b",
            Self::C => "tau-c",
        }
    }
}

/// How the confidence interval of Kendall's tau is found. It does not depend on the method of the p-value.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum KendallTauInterval {
    /// Tau-a ± a normal quantile times the standard error of Samara and Randles (1988). With ties the other variants
    /// have no such interval.
    #[default]
    SamaraRandles,
    /// The same, with the exact critical value under independence. It needs a small sample without ties.
    SamaraRandlesExact,
    /// The percentiles of the bootstrap.
    Percentile,
    /// The bias-corrected and accelerated bootstrap (Efron 1987).
    Bca,
}

permstat_core::named!(KendallTauInterval, "interval", {
    SamaraRandles => "samara-randles",
    SamaraRandlesExact => "samara-randles-exact",
    Percentile => "percentile",
    Bca => "bca",
});

with_pair_counts! {
    /// The other values of a [`KendallTau`] test.
    pub struct KendallTauDetails {
        /// That of Samara and Randles, or the standard deviation of the bootstrap values.
        pub standard_error: Option<f64>,
        /// The z₀ of the BCa interval.
        pub bias_correction: Option<f64>,
        /// The acceleration of the BCa interval.
        pub acceleration: Option<f64>,
    }
}

/// The rank correlation of Kendall (1938), with the test of independence and a confidence interval.
///
/// S is the number of concordant pairs less that of discordant ones, and the variants share its p-value. The exact
/// and resample methods permute y against x, so they are conditional on the ties in both. The asymptotic method has
/// the variance given the ties, and no continuity correction. [`Method::Bound`](permstat_null::Method::Bound) counts
/// every tied pair against the alternative. The statistic and the default interval take O(n log n) time, or on a
/// table time in proportion to its cells.
///
/// A one-sided alternative gives a one-sided interval.
///
/// ```
/// use permstat_association::{Inference, KendallTau};
///
/// let (x, y) = ([1.0, 2.0, 2.0, 3.0, 4.0, 5.0], [1.2, 1.9, 2.8, 2.8, 4.1, 4.0]);
/// let outcome = KendallTau::new(&x, &y).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 11.0 / 14.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.04444 (exact, 2/45)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct KendallTau<'a> {
    data: Bivariate<'a>,
    variant: KendallTauVariant,
    interval: KendallTauInterval,
    studentize: bool,
}

of_two_variables!(KendallTau {
    variant: KendallTauVariant::B,
    interval: KendallTauInterval::SamaraRandles,
    studentize: false,
});

impl KendallTau<'_> {
    /// Sets the variant, tau-b by default.
    #[must_use]
    pub fn variant(mut self, variant: KendallTauVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets the kind of interval. A bootstrap takes the resamples and the seed of the inference.
    #[must_use]
    pub fn interval(mut self, interval: KendallTauInterval) -> Self {
        self.interval = interval;
        self
    }

    /// Tests by tau-a over its standard error. In large samples this keeps its level wherever tau is 0, even if the
    /// variables are dependent.
    #[must_use]
    pub fn studentize(mut self, studentize: bool) -> Self {
        self.studentize = studentize;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The lengths differ, a variable is constant or not finite, the interval does not exist for these data, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<KendallTauDetails>> {
        use KendallTauInterval::{Bca, Percentile, SamaraRandles, SamaraRandlesExact};

        let limits = &inference.settings().limits;
        let level = inference.confidence_level()?;
        let alternative = Sides::Both.alternative(inference)?;
        let ranked = self.data.ranked(2, limits)?;
        let pairs = ranked.concordance()?;
        let tied = [pairs.ties_x(), pairs.ties_y()].map(|alone| alone + pairs.ties_xy());
        let tau = self.variant.tau(pairs.s(), pairs.n(), tied, &pairs);
        if self.interval == SamaraRandlesExact && tied != [0, 0] {
            return Err(Error::data("the exact Samara-Randles interval needs data without ties"));
        }
        let is_wanted = inference.settings().intervals;
        let is_bootstrap = is_wanted && matches!(self.interval, Percentile | Bca);
        let has_formula = is_wanted && !is_bootstrap && (self.variant == KendallTauVariant::A || tied == [0, 0]);
        let spread = (has_formula || self.studentize).then(|| Spread::of(&ranked, &pairs, limits));
        let spread = spread.transpose()?;

        let mut details = KendallTauDetails {
            pairs: PairCounts::of(&pairs),
            standard_error: spread.filter(|_| has_formula).map(|spread| spread.standard_error),
            bias_correction: None,
            acceleration: None,
        };
        let mut interval = None;
        if let Some(error) = details.standard_error {
            interval = Some(coefficient_interval(alternative, level, |tail| {
                let quantile = match self.interval {
                    SamaraRandles => Some(Normal.upper_quantile(tail)),
                    _ => exact_quantile(pairs.n(), tail, limits)?,
                };
                Ok(quantile.map_or((-1.0, 1.0), |z| (tau - z * error, tau + z * error)))
            })?);
        } else if is_bootstrap {
            let bootstrap = TauBootstrap::new(&ranked, &pairs, self.variant, limits)?;
            let replicates = bootstrap.replicates(&inference.resampling()?)?;
            let bca = (self.interval == Bca && !inference.is_one_part())
                .then(|| bootstrap.bca(&replicates, tau))
                .transpose()?;
            details.standard_error = Some(replicates.standard_error());
            details.bias_correction = bca.map(|bca| bca.bias_correction);
            details.acceleration = bca.map(|bca| bca.acceleration);
            interval = Some(coefficient_interval(alternative, level, |tail| match &bca {
                Some(bca) => Ok(replicates.bca_interval(tail, bca)),
                None => Ok(replicates.percentile_interval(tail)),
            })?);
        }

        let (measure, verdict) = match spread.filter(|_| self.studentize) {
            Some(spread) => {
                details.pairs.z = spread.z;
                ("Studentized test of Kendall's tau", spread.test(&pairs, inference)?)
            }
            None => ("Kendall's tau", PairTest::WithBound.run(&pairs, details.pairs.z, inference)?),
        };
        let outcome = (self.data)
            .outcome(measure, (self.variant.symbol(), tau), pairs.n(), details, verdict)
            .with_interval(interval)
            .with_warning((is_wanted && interval.is_none()).then_some(NO_INTERVAL));
        Ok(if is_bootstrap { outcome.with_resampling(&inference.resampling()?) } else { outcome })
    }
}

/// The critical value of tau over its standard error, if there is a finite one.
fn exact_quantile(n: u64, tail: f64, limits: &Limits) -> Result<Option<f64>> {
    // A level such as (1 − 0.9)/2 is a rounding error short of the decimal that it stands for.
    let tail = format!("{tail:.12e}").parse().unwrap_or(tail);
    let critical = samara_randles_with_limits(n as usize, limits)?.critical_value(tail);
    Ok(critical.map(|critical| critical.value).filter(|value| value.is_finite()))
}

/// What the C_i, each observation's concordant less its discordant partners, say about tau-a.
#[derive(Debug, Clone, Copy)]
struct Spread {
    standard_error: f64,
    z: f64,
    /// The sum of the terms of [`StudentizedTau`], where it fits.
    sum: Option<i128>,
}

impl Spread {
    fn of(ranked: &Ranked, pairs: &Concordance, limits: &Limits) -> Result<Self> {
        let n = pairs.n() as f64;
        let s = pairs.s();
        let all = pairs.pairs() as i128;
        let mean = 2.0 * s as f64 / n;
        let mut squares = 0.0;
        let mut sum = (pairs.n() <= StudentizedTau::MOST.into()).then_some(0);
        ranked.for_each_net(limits, |net, count| {
            squares += count as f64 * (net as f64 - mean).powi(2);
            if let Some(sum) = &mut sum {
                *sum += StudentizedTau::term(pairs.n() as u32, net) * i128::from(count);
            }
        })?;
        let unexplained = (all - s) as f64 * (all + s) as f64 / (all as f64).powi(2);
        let between = 2.0 * (n - 2.0) / (n * (n - 1.0).powi(2)) * squares;
        let standard_error = ((between + unexplained) / all as f64).sqrt();
        Ok(Self { standard_error, z: s as f64 / all as f64 / standard_error, sum })
    }

    fn test(&self, pairs: &Concordance, inference: &Inference) -> Result<Verdict> {
        let x = pairs.x_margin();
        let y = pairs.y_margin();
        let shape = self.sum.map(|observed| QuadrantShape { x, y, term: Term::Studentized, observed });
        match &shape {
            Some(shape) => Test::new(shape, Sides::Both),
            None => Test::by_formula(Sides::Both),
        }
        .asymptotic(self.z, Normal)
        .run(inference)
    }
}
