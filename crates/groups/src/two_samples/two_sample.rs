//! The Fisher-Pitman test of two means.

use permstat_core::{Error, Grouping, Groups, ReferenceSet, Result, Scaled, check};
use permstat_moments::Normal;
use permstat_null::{Inference, Linear, Outcome, Sides, Test, record};
use permstat_ranks::Ranking;

use super::mean_interval::MeanShift;
use super::samples::{Samples, contrast, first_less, shift_claim};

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

record! {
    /// The other values of a [`TwoSample`] test.
    pub struct TwoSampleDetails {
        /// The permutation mean of the statistic, which is 0 without blocks.
        pub mean: f64,
        /// Its permutation variance.
        pub variance: f64,
        /// Its permutation skewness.
        pub skewness: f64,
        /// The statistic in standard deviations from its mean; 0 if it cannot vary.
        pub z: f64,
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
/// use permstat_groups::TwoSample;
/// use permstat_null::Inference;
///
/// let outcome = TwoSample::new(&[5.1, 6.3, 4.8, 7.0], &[4.2, 4.8, 3.9, 4.3]).test(&Inference::default())?;
/// assert_eq!(outcome.estimate()?, 1.5);
/// assert_eq!(outcome.p_value()?.to_string(), "0.05714 (exact, 2/35)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct TwoSample<'a> {
    samples: Samples<'a>,
    names: [&'a str; 2],
    blocks: Option<&'a Grouping>,
    scores: Option<TwoSampleScores>,
    mu: f64,
}

impl<'a> TwoSample<'a> {
    /// The test of `x` against `y`.
    pub fn new(x: &'a [f64], y: &'a [f64]) -> Self {
        Self { samples: Samples::Slices([x, y]), names: ["x", "y"], blocks: None, scores: None, mu: 0.0 }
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

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two samples, one is empty, a value is not finite, the blocks or the scores do not match the data
    /// or come with a confidence level, or the inference cannot be carried out.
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

        let shape = Linear::two_sample(tested.scaled(), groups.grouping())?;
        let shape = self.blocks.into_iter().try_fold(shape, Linear::within)?;
        let (moments, z) = (shape.null_moments(), shape.z());
        let verdict = Test::new(&shape, Sides::Both).asymptotic(z, Normal).run(inference)?;

        // The statistic rises by this much with each step of the first group's sum.
        let slope = groups.sizes().iter().map(|&size| tested.scaled().unit() / size as f64).sum::<f64>();
        let (statistic, set) = (tested.estimate(), ReferenceSet::labels(groups.grouping().codes()));
        let mean = statistic - slope * shape.deviation();
        let details = TwoSampleDetails {
            mean: if self.blocks.is_none() || mean.abs() <= 1e-14 * statistic.abs() { 0.0 } else { mean },
            variance: (slope * moments.variance().sqrt()).powi(2),
            skewness: moments.skewness(),
            z: if z.is_nan() { 0.0 } else { z },
            arrangements: self.blocks.into_iter().try_fold(set, ReferenceSet::within)?.size(),
        };
        let within = self.blocks.map_or_else(String::new, |blocks| format!(" within {}", blocks.name()));
        let means = if self.scores.is_some() { "mean scores" } else { "means" };
        let outcome =
            Outcome::new(self.samples.title("Two-sample permutation test", groups) + &within, groups.n(), details)
                .with_statistic(if self.mu == 0.0 { "mean difference" } else { "mean difference less mu" }, statistic)
                .with_claim(shift_claim(groups, self.mu, verdict.alternative()))
                .with_estimate(format!("difference in {means}, {}", contrast(groups)), plain.estimate());
        plain.conclude(outcome, verdict, inference)
    }
}

impl TwoSampleScores {
    /// The score of each of the `values`.
    fn of(&self, values: &[f64]) -> Result<Vec<f64>> {
        let ranking = Ranking::new(values)?;
        let (sizes, n) = (ranking.ties().sizes(), values.len() as f64);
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
                let (mut scores, mut below, mut top) = (vec![0.0], 0.0, 0.0);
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
