//! The Fisher-Pitman test of two means.

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Error, Grouping, Groups, ReferenceSet, Result, Scaled, Tolerance, check};
use permstat_moments::Normal;
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Linear, Method, Outcome, Sides, Test, Verdict, record};
use permstat_ranks::Ranking;

use super::mean_interval::MeanShift;
use super::samples::{Samples, contrast, first_less, shift_claim};
use crate::tallied;
use crate::welch::{Form, Welch};

const TITLE: &str = "Two-sample permutation test";

/// The statistic of a [`TwoSample`] test.
///
/// ```
/// use permstat_groups::{Inference, TwoSample, TwoSampleVariant};
///
/// let wide = [9.1, -4.7, 4.3, 1.3];
/// let narrow = [-0.5, -0.2, -2.0, -0.2, -0.9, 3.3, 0.2, -0.4, -0.3];
/// let outcome = TwoSample::new(&wide, &narrow).variant(TwoSampleVariant::Welch).test(&Inference::default())?;
/// assert_eq!(outcome.p_value()?.to_string(), "0.4350 (exact, 311/715)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum TwoSampleVariant {
    /// The difference of the means.
    #[default]
    Difference,
    /// Welch's (1947) t, that difference over √(s₁²/n₁ + s₂²/n₂), for groups whose spreads may differ. It is computed
    /// afresh in each arrangement, and a two-sided test is on |t|. It is infinite if two constant groups differ.
    ///
    /// The methods are exact, resample, splitting and asymptotic, which is Welch's test. Under all of them the interval
    /// is Welch's, from Student's law. It needs groups of at least two, and has no blocks.
    Welch,
}

permstat_core::named!(TwoSampleVariant, "variant", { Difference => "difference", Welch => "welch" });

/// What replaces the distinct values in a [`TwoSample`] test.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum TwoSampleScores {
    /// The pooled midranks.
    Midrank,
    /// From 0 to 1, in steps proportional to 1/√(F(1 − F)), where F is the pooled share up to a value. They stress
    /// the ends of an ordered scale.
    AndersonDarling,
    /// One for each distinct value, from the lowest up.
    Given(Vec<f64>),
}

permstat_core::parsed!(TwoSampleScores, "scores", { Midrank => "midrank", AndersonDarling => "anderson-darling" });

record! {
    /// The other values of a [`TwoSample`] test. The moments and z are those of the difference of the means, and NaN
    /// for Welch's t.
    pub struct TwoSampleDetails {
        /// The permutation mean of the statistic, which is 0 without blocks.
        pub mean: f64,
        /// Its permutation variance.
        pub variance: f64,
        /// Its permutation skewness.
        pub skewness: f64,
        /// The statistic in standard deviations from its mean; 0 if it cannot vary.
        pub z: f64,
        /// The degrees of freedom of Welch's t.
        pub df: Option<f64>,
        /// The number of assignments to the groups; infinite above 1e308.
        pub arrangements: f64,
    }
}

/// Tests whether two samples come from one distribution, by the difference of their means (Pitman 1937).
///
/// The statistic is the mean of x less that of y, less `mu`. The labels are permuted, within any blocks, and sums tie
/// as the decimals do. The methods are exact, resample, moments, saddlepoint (without blocks) and asymptotic, which
/// is the normal law of z and not Student's t.
///
/// If the inference has a confidence level, the interval holds the shifts that the test with equal tails does not
/// reject. It is not offered with blocks or scores.
///
/// ```
/// use permstat_groups::{Inference, TwoSample};
///
/// let outcome = TwoSample::new(&[5.1, 6.3, 4.8, 7.0], &[4.2, 4.8, 3.9, 4.3]).test(&Inference::default())?;
/// assert_eq!(outcome.estimate()?, 1.5);
/// assert_eq!(outcome.p_value()?.to_string(), "0.05714 (exact, 2/35)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct TwoSample<'a> {
    samples: Samples<'a>,
    names: [&'a str; 2],
    blocks: Option<&'a Grouping>,
    scores: Option<TwoSampleScores>,
    mu: f64,
    variant: TwoSampleVariant,
}

impl<'a> TwoSample<'a> {
    /// The test of `x` against `y`.
    pub fn new(x: &'a [f64], y: &'a [f64]) -> Self {
        Self {
            samples: Samples::Slices([x, y]),
            names: ["x", "y"],
            blocks: None,
            scores: None,
            mu: 0.0,
            variant: TwoSampleVariant::default(),
        }
    }

    /// The test of the first of two `groups` against the second.
    pub fn from_groups(groups: &'a Groups<'a>) -> Self {
        Self { samples: Samples::Groups(groups), ..Self::new(&[], &[]) }
    }

    /// Names the samples of [`new`](Self::new) in the report.
    #[must_use]
    pub fn names(mut self, x: &'a str, y: &'a str) -> Self {
        self.names = [x, y];
        self
    }

    /// Permutes only within `blocks`. For two slices, they label x and then y.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.blocks = Some(blocks);
        self
    }

    /// Replaces the values by scores.
    #[must_use]
    pub fn scores(mut self, scores: TwoSampleScores) -> Self {
        self.scores = Some(scores);
        self
    }

    /// Sets the shift of x over y under the null hypothesis, on the scale of any scores. It is 0 by default.
    #[must_use]
    pub fn mu(mut self, mu: f64) -> Self {
        self.mu = mu;
        self
    }

    /// Sets the statistic. See [`TwoSampleVariant`] for an example.
    #[must_use]
    pub fn variant(mut self, variant: TwoSampleVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two samples, one is empty, a value is not finite, the blocks or the scores do not match the data
    /// or come with a confidence level, Welch's t meets blocks or a group of one, or the inference cannot be
    /// carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<TwoSampleDetails>> {
        if inference.settings().confidence.is_some() && (self.blocks.is_some() || self.scores.is_some()) {
            return Err(Error::setting("confidence", "there is no interval with blocks or scores"));
        }
        let given = self.samples.groups(self.names)?;
        let scored = self.scores.as_ref().map(|scores| given.with_values(scores.of(given.values())?)).transpose()?;
        let groups = scored.as_ref().unwrap_or(&given);
        let is_computed = self.scores == Some(TwoSampleScores::AndersonDarling);
        let scale = if is_computed { Scaled::rounded } else { Scaled::shifted };
        let means = |values: &[f64]| scale(values).map(|scaled| MeanShift::two_sample(scaled, groups));
        let plain = means(groups.values())?;
        let shifted = (self.mu != 0.0).then(|| means(&first_less(groups, self.mu)?)).transpose()?;
        let tested = shifted.as_ref().unwrap_or(&plain);

        let set = ReferenceSet::labels(groups.grouping().codes());
        let arrangements = self.blocks.into_iter().try_fold(set, ReferenceSet::within)?.size();
        let outcome = |test: &str, details, verdict: &Verdict| {
            self.outcome(test, (groups, groups.n() as u64), details, verdict, plain.estimate()).with_warning(
                caution::broken_sums(groups.name(), groups.values(), verdict.method()).filter(|_| !is_computed),
            )
        };
        if self.variant == TwoSampleVariant::Welch {
            let welch = Welch::new(Form::T, tested.scaled(), groups.grouping(), self.blocks)?;
            let verdict = welch.test(inference)?;
            let details = TwoSampleDetails {
                mean: f64::NAN,
                variance: f64::NAN,
                skewness: f64::NAN,
                z: f64::NAN,
                df: Some(welch.df()),
                arrangements,
            };
            let outcome = outcome("Welch's test", details, &verdict).with_statistic("t", welch.observed());
            let standard_error = welch.standard_error() * tested.scaled().unit();
            return plain.conclude_by_t(outcome, verdict, (standard_error, welch.df()), inference);
        }

        let shape = Linear::two_sample(tested.scaled(), groups.grouping())?;
        let shape = self.blocks.into_iter().try_fold(shape, Linear::within)?;
        let moments = shape.null_moments();
        let z = shape.z();
        let verdict = Test::new(&shape, Sides::Both).asymptotic(z, Normal).run(inference)?;

        // The statistic rises by this much with each step of the first group's sum.
        let slope = groups.sizes().iter().map(|&size| tested.scaled().unit() / size as f64).sum::<f64>();
        let statistic = tested.estimate();
        let mean = statistic - slope * shape.deviation();
        let details = TwoSampleDetails {
            mean: if self.blocks.is_none() || mean.abs() <= Tolerance::FEW_STEPS.of(statistic.abs()) {
                0.0
            } else {
                mean
            },
            variance: (slope * moments.variance().sqrt()).powi(2),
            skewness: moments.skewness(),
            z: if z.is_nan() { 0.0 } else { z },
            df: None,
            arrangements,
        };
        let outcome = outcome(TITLE, details, &verdict)
            .with_statistic(self.statistic_name(), statistic)
            .with_warning(caution::confounded(groups.grouping(), self.blocks))
            .with_warning(caution::unequal_spreads(groups, self.blocks, Compared::Means));
        plain.conclude(outcome, verdict, inference)
    }

    /// As [`test`](Self::test), where each value stands for its positive count. The cost does not grow with the counts.
    /// Resamples are drawn in another way, and there is no warning of unequal spreads. It has no blocks, scores,
    /// interval or Welch's t.
    #[doc(hidden)]
    pub fn test_tallied(&self, counts: &[u64], inference: &Inference) -> Result<Outcome<TwoSampleDetails>> {
        let is_plain = self.blocks.is_none() && self.scores.is_none() && self.variant == TwoSampleVariant::Difference;
        if !is_plain || inference.settings().confidence.is_some() {
            return Err(Error::setting("count", "does not go with blocks, scores, an interval or Welch's t"));
        }
        let groups = self.samples.groups(self.names)?;
        let sizes = tallied::sizes(&groups, counts)?;
        // The shape of some values, and how much the difference of their means rises with each step of it.
        let shape_of = |values: &[f64]| {
            let scaled = Scaled::shifted(values)?;
            let slope = sizes.iter().map(|&size| scaled.unit() / size as f64).sum::<f64>();
            Ok::<_, Error>((tallied::first_sum(&groups, scaled.integers(), counts, !scaled.is_exact())?, slope))
        };
        let estimate = shape_of(groups.values()).map(|(shape, slope)| slope * shape.deviation())?;
        let (shape, slope) = shape_of(&first_less(&groups, self.mu)?)?;
        let moments = shape.null_moments();
        let z = moments.centered().z(shape.deviation());
        let verdict = Test::new(&shape, Sides::Both).prefer(Method::Moments).asymptotic(z, Normal).run(inference)?;
        let n = sizes.iter().sum();
        let details = TwoSampleDetails {
            mean: 0.0,
            variance: (slope * moments.variance().sqrt()).powi(2),
            skewness: moments.skewness(),
            z: if z.is_nan() { 0.0 } else { z },
            df: None,
            arrangements: ln_binomial(n, sizes[0]).exp().round(),
        };
        let outcome = self.outcome(TITLE, (&groups, n), details, &verdict, estimate);
        Ok(outcome.with_statistic(self.statistic_name(), slope * shape.deviation()).with_verdict(verdict))
    }

    /// What the results of any `test` of `n` observations in `groups` share.
    fn outcome(
        &self,
        test: &str,
        (groups, n): (&Groups, u64),
        details: TwoSampleDetails,
        verdict: &Verdict,
        estimate: f64,
    ) -> Outcome<TwoSampleDetails> {
        let within = self.blocks.map_or_else(String::new, |blocks| format!(" within {}", blocks.name()));
        let means = if self.scores.is_some() { "mean scores" } else { "means" };
        Outcome::new(self.samples.title(test, groups) + &within, n, details)
            .with_claim(shift_claim(groups, self.mu, verdict.alternative()))
            .with_estimate(format!("difference in {means}, {}", contrast(groups)), estimate)
    }

    fn statistic_name(&self) -> &'static str {
        if self.mu == 0.0 { "mean difference" } else { "mean difference less mu" }
    }
}

impl TwoSampleScores {
    /// The score of each of the `values`.
    fn of(&self, values: &[f64]) -> Result<Vec<f64>> {
        let ranking = Ranking::new(values)?;
        let sizes = ranking.ties().sizes();
        let n = values.len() as f64;
        let scores = match self {
            Self::Midrank => return Ok(ranking.midranks()),
            Self::Given(scores) if scores.len() != sizes.len() => {
                let reason = format!("has {} values, but the data have {} distinct ones", scores.len(), sizes.len());
                return Err(Error::setting("scores", reason));
            }
            Self::Given(scores) => {
                scores.iter().try_for_each(|&score| check::number("scores", score))?;
                scores.clone()
            }
            Self::AndersonDarling => {
                let mut scores = vec![0.0];
                let mut below = 0.0;
                let mut top = 0.0;
                for &size in &sizes[..sizes.len() - 1] {
                    below += size as f64;
                    top += (below * (n - below)).sqrt().recip();
                    scores.push(top);
                }
                scores[1..].iter_mut().for_each(|score| *score /= top);
                scores
            }
        };
        Ok(ranking.codes().iter().map(|&code| scores[code as usize]).collect())
    }
}
