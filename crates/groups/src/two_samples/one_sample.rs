//! Fisher's sign-flip test of a mean.

use permstat_core::Result;
use permstat_moments::Normal;
use permstat_null::{Inference, Outcome, Sides, SignFlips, Test, caution, record};

use super::mean_interval::MeanShift;
use super::samples::{Paired, location_claim};

record! {
    /// The other values of a [`OneSample`] test.
    pub struct OneSampleDetails {
        /// The null variance of the statistic, Σd²/n².
        pub variance: f64,
        /// The statistic in standard deviations; 0 if every d is 0.
        pub z: f64,
        /// The number of sign patterns, 2ⁿ; infinite above 1e308.
        pub arrangements: f64,
    }
}

/// Tests whether a sample, or the differences of pairs, is symmetric about `mu`, by their mean (Fisher 1935).
///
/// With d the values less `mu`, the statistic is the mean of d, and all 2ⁿ patterns of signs are equally likely. Sums
/// tie as the decimals do. The methods are exact, resample, moments, saddlepoint and asymptotic, which is the normal
/// law of z and not Student's t.
///
/// If the inference has a confidence level, the interval holds the centres that the test does not reject. Its ends
/// are means of subsets of the values (Hartigan 1969).
///
/// ```
/// use permstat_groups::{Inference, OneSample};
///
/// let outcome = OneSample::new(&[0.4, 1.1, 0.7, -0.2, 0.9, 1.3]).test(&Inference::exact().confidence(0.9))?;
/// assert_eq!(outcome.p_value()?.to_string(), "0.06250 (exact, 1/16)");
/// assert_eq!(outcome.interval()?.low, 0.25);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct OneSample<'a> {
    data: Paired<'a>,
    mu: f64,
}

impl<'a> OneSample<'a> {
    /// The test of one sample.
    pub fn new(x: &'a [f64]) -> Self {
        Self { data: Paired::new(x, None), mu: 0.0 }
    }

    /// The test of the differences `x` − `y`.
    pub fn paired(x: &'a [f64], y: &'a [f64]) -> Self {
        Self { data: Paired::new(x, Some(y)), mu: 0.0 }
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

    /// Sets the centre under the null hypothesis, 0 by default.
    #[must_use]
    pub fn mu(mut self, mu: f64) -> Self {
        self.mu = mu;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are no values, the lengths differ, a value is not finite, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<OneSampleDetails>> {
        let name = self.data.name();
        let (differences, terms) = self.data.differences(self.mu)?;
        let plain = MeanShift::one_sample(&differences)?;
        let tested = MeanShift::one_sample(&terms)?;
        let shape = SignFlips::new(tested.scaled());
        let n = terms.len() as f64;
        let z = shape.z();
        let verdict = Test::new(&shape, Sides::Both).asymptotic(z, Normal).run(inference)?;
        let details = OneSampleDetails {
            variance: (shape.null_moments().variance().sqrt() / n * tested.scaled().unit()).powi(2),
            z: if z.is_nan() { 0.0 } else { z },
            arrangements: n.exp2(),
        };
        let kind = if self.data.is_paired() { "Paired" } else { "One-sample" };
        let outcome = Outcome::new(format!("{kind} permutation test of {name}"), terms.len(), details)
            .with_statistic(if self.mu == 0.0 { "mean" } else { "mean less mu" }, tested.estimate())
            .with_claim(location_claim(&format!("the mean of {name}"), self.mu, verdict.alternative()))
            .with_estimate(format!("mean of {name}"), plain.estimate())
            .with_warning(self.data.caution(|name, values| caution::broken_sums(name, values, verdict.method())));
        plain.conclude(outcome, verdict, inference)
    }
}
