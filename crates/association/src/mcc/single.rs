//! The test of one predictor.

use permstat_core::{Result, check};
use permstat_moments::Curve;
use permstat_null::{Inference, Method, Outcome, record};

use super::curves::MccVariant;
use super::interval;
use super::plan::{MccSettings, Plan, with_settings};

record! {
    /// The other values of an [`Mcc`] test.
    pub struct MccDetails {
        /// The permutation variance of r, which is 1/(n − 1) without blocks.
        pub variance: f64,
        /// Its permutation skewness.
        pub skewness: f64,
        /// Its permutation kurtosis, less 3.
        pub excess_kurtosis: f64,
        /// The family of the curve with these moments: `beta`, `gamma`, `normal`, `two-point` or `point`.
        pub fit: &'static str = Curve::NAMES,
        /// The variant that gave the p-value, if the moments method did: `plain`, `one` or `all`.
        pub variant: Option<&'static str> = MccVariant::NAMES,
        /// Whether there is no p-value because the fitted law does not reach the observed value.
        pub outside_support: bool,
        /// The degrees of freedom of t, for the asymptotic method.
        pub df: Option<usize>,
    }
}

/// Moment-corrected correlation (Zhou & Wright 2015): the permutation test of r, from its four exact moments.
///
/// Both variables are replaced by their residuals on a constant per block and any covariates. The statistic is their
/// correlation, and the estimate the slope of y on x. The test is also that of a difference in means, of a trend in
/// proportions and of a 2 × 2 table, as all order the arrangements alike. For many predictors see
/// [`MccScreen`](super::MccScreen).
///
/// | method | p-value |
/// | --- | --- |
/// | moments | a beta or gamma curve, or a mixture of them; none if that does not reach the observed value |
/// | saddlepoint | Skovgaard's, without blocks or covariates, if one variable has at most 50 distinct values |
/// | exact, resample, splitting | those of a [`Linear`](permstat_null::Linear) statistic |
/// | asymptotic | the t test of r |
/// | auto | the plain curve; below 0.001 the saddlepoint, else [`MccVariant::One`]; resampling if that has none |
///
/// The interval holds the slopes b that the plain curve's doubled p-value for x against y − bx does not reject,
/// whatever the method and the alternative.
///
/// ```
/// use permstat_association::{Inference, Mcc, Method};
///
/// let dose = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0];
/// let level = [1.2, 0.4, 2.1, 0.9, 1.8, 2.6, 1.1, 3.0, 2.4, 4.9, 1.7, 3.3];
/// let test = Mcc::new(&dose, &level);
/// let (fitted, exact) = (test.test(&Inference::default())?, test.test(&Inference::exact())?);
/// assert_eq!((fitted.method(), fitted.details().fit), (Method::Moments, "beta"));
/// assert!((fitted.p_value()?.value() - exact.p_value()?.value()).abs() < 0.005);
/// assert!(fitted.interval()?.low > 0.0);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Mcc<'a> {
    x: &'a [f64],
    x_name: &'a str,
    settings: MccSettings<'a>,
}

with_settings!(Mcc);

impl<'a> Mcc<'a> {
    /// The test of the predictor `x` against the response `y`.
    pub fn new(x: &'a [f64], y: &'a [f64]) -> Self {
        Self { x, x_name: "x", settings: MccSettings::new(y) }
    }

    /// Names the variables in the report.
    #[must_use]
    pub fn names(mut self, x: &'a str, y: &'a str) -> Self {
        (self.x_name, self.settings.y_name) = (x, y);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are too few observations, the lengths differ, a variable is not finite or has no residuals, a setting does
    /// not go with the method, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MccDetails>> {
        let settings = &self.settings;
        let level = inference.interval_level()?;
        let plan = Plan::new(*settings, inference.clone())?;
        check::same_length((self.x_name, self.x.len()), (settings.y_name, settings.y.len()))?;
        check::finite(self.x_name, self.x)?;
        let mut space = Vec::new();
        let feature = plan.design.feature(self.x, &mut space).map_err(|_| settings.constant(self.x_name))?;

        let finding = plan.test(&feature)?;
        let details = MccDetails {
            variance: feature.variance(),
            skewness: feature.moments.skewness(),
            excess_kurtosis: feature.moments.excess_kurtosis().unwrap_or_default(),
            fit: Curve::four_moments(&feature.moments).name(),
            variant: finding.variant.map(MccVariant::name),
            outside_support: finding.is_outside_support(),
            df: (finding.verdict.method() == Method::Asymptotic).then(|| plan.design.df()),
        };
        let warning = if finding.is_outside_support() {
            Some("the fitted law does not reach the observed value; the auto method gives a p-value")
        } else {
            finding
                .is_rough()
                .then_some("below 0.001 this fit can be off by a large factor; the auto method refines the plain one")
        };
        Ok(Outcome::new(settings.title(self.x_name), plan.design.n(), details)
            .with_statistic("r", feature.r())
            .with_estimate(
                format!("slope of {} on {}", settings.y_name, self.x_name),
                feature.unscaled(feature.slope()),
            )
            .with_interval(level.and_then(|level| interval::of_slope(&feature, level)))
            .with_claim(settings.claim(self.x_name, finding.verdict.alternative()))
            .with_warning(warning)
            .with_verdict(finding.verdict))
    }
}
