//! The settings that one test and a screen share, and the way from a feature to its p-value.

use permstat_core::{
    Alternative, Cost, Error, Grouping, Probability, Result, Scaled, Tail, TwoSided, Variables, check,
};
use permstat_moments::{LinearSaddlepoint, StudentT};
use permstat_null::{Inference, Linear, Method, Sides, Test, Verdict};

use super::curves::{Beyond, MccVariant, fitted};
use super::design::{Design, Feature};

/// Below this the plain fit can be off by a large factor.
const FAR_TAIL: f64 = 1e-3;

/// A continuity offset is cut to this, which is far beyond any sum of scaled residuals.
const WIDEST_OFFSET: f64 = 1e30;

const METHODS: [Method; 8] = [
    Method::Auto,
    Method::Moments,
    Method::Saddlepoint,
    Method::Exact,
    Method::Resample,
    Method::Splitting,
    Method::Asymptotic,
    Method::None,
];

/// Everything but the predictors.
#[derive(Debug, Clone, Copy)]
pub(super) struct MccSettings<'a> {
    pub(super) y: &'a [f64],
    pub(super) y_name: &'a str,
    pub(super) blocks: Option<&'a Grouping>,
    pub(super) covariates: Option<&'a Variables<'a>>,
    pub(super) variant: MccVariant,
    pub(super) offset: f64,
}

/// Gives a type with a field `settings` the methods that set them.
macro_rules! with_settings {
    ($name:ident) => {
        impl<'a> $name<'a> {
            /// Permutes only within `blocks`, and takes each block's mean off both variables.
            #[must_use]
            pub fn blocks(mut self, blocks: &'a permstat_core::Grouping) -> Self {
                self.settings.blocks = Some(blocks);
                self
            }

            /// Replaces both variables by their least-squares residuals on `covariates`. Residuals are not quite
            /// exchangeable, so every method is then approximate.
            #[must_use]
            pub fn covariates(mut self, covariates: &'a permstat_core::Variables<'a>) -> Self {
                self.settings.covariates = Some(covariates);
                self
            }

            /// Sets the law that the moments method fits. With any but the plain one, `auto` keeps that law's
            /// p-value wherever it has one.
            #[must_use]
            pub fn variant(mut self, variant: $crate::MccVariant) -> Self {
                self.settings.variant = variant;
                self
            }

            /// Widens each tail of the moments and saddlepoint methods by `offset`, in the units of Σ xy: 0.5 suits
            /// integer data. With the default of 0 they approximate the mid-p value of discrete data.
            #[must_use]
            pub fn continuity_offset(mut self, offset: f64) -> Self {
                self.settings.offset = offset;
                self
            }
        }
    };
}
pub(super) use with_settings;

impl<'a> MccSettings<'a> {
    pub(super) fn new(y: &'a [f64]) -> Self {
        Self { y, y_name: "y", blocks: None, covariates: None, variant: MccVariant::Plain, offset: 0.0 }
    }

    /// The error for a `variable` that has no residuals.
    pub(super) fn constant(&self, variable: &str) -> Error {
        match (self.blocks, self.covariates) {
            (None, None) => Error::constant(variable),
            (Some(_), None) => Error::data(format!("{variable} is constant within every block")),
            _ => Error::data(format!("{variable} is constant once the covariates are taken out")),
        }
    }

    /// The title of a test of `predictors`.
    pub(super) fn title(&self, predictors: &str) -> String {
        let within = self.blocks.map_or_else(String::new, |blocks| format!(" within {}", blocks.name()));
        let given = self.covariates.map_or_else(String::new, |given| format!(", given {}", given.names().join(", ")));
        format!("Moment-corrected correlation of {predictors} and {}{within}{given}", self.y_name)
    }

    /// The alternative in words.
    pub(super) fn claim(&self, predictor: &str, alternative: Alternative) -> String {
        let trend = alternative.choose("rise or fall", "rise", "fall");
        format!("{} tends to {trend} with {predictor}", self.y_name)
    }

    fn has_saddlepoint(&self) -> bool {
        self.blocks.is_none() && self.covariates.is_none()
    }

    fn check(&self, inference: &Inference) -> Result<()> {
        let method = inference.method_among(&METHODS)?;
        let is_likelihood = Sides::Both.tail(inference, TwoSided::Distance)? == Tail::Both(TwoSided::Likelihood);
        let fits = matches!(method, Method::Auto | Method::Moments);
        if !(self.offset >= 0.0 && self.offset.is_finite()) {
            Err(Error::setting("continuity-offset", format!("must be 0 or more, not {}", self.offset)))
        } else if self.offset > 0.0 && !fits && method != Method::Saddlepoint {
            Err(Error::setting("continuity-offset", "applies only to the moments and saddlepoint methods"))
        } else if self.variant != MccVariant::Plain && !fits {
            Err(Error::setting("variant", "applies only to the moments method"))
        } else if method == Method::Saddlepoint && !self.has_saddlepoint() {
            Err(Error::setting("method", "the saddlepoint is not offered with blocks or covariates"))
        } else if is_likelihood && method != Method::Exact {
            Err(Error::setting("two-sided", "likelihood needs the exact method"))
        } else {
            Ok(())
        }
    }
}

/// Checked settings, with the design on all samples.
#[derive(Debug)]
pub(super) struct Plan<'a> {
    pub(super) settings: MccSettings<'a>,
    pub(super) inference: Inference,
    pub(super) design: Design,
}

/// A feature's p-value, and the law that was fitted for it, if one was.
#[derive(Debug)]
pub(super) struct Finding {
    pub(super) verdict: Verdict,
    pub(super) variant: Option<MccVariant>,
}

impl Finding {
    pub(super) fn is_outside_support(&self) -> bool {
        self.variant.is_some() && self.verdict.p_value().is_err()
    }

    /// Whether the p-value comes from a curve, at a depth where that curve cannot be relied on.
    pub(super) fn is_rough(&self) -> bool {
        matches!(self.variant, Some(MccVariant::Plain | MccVariant::All))
            && self.verdict.p_value().is_ok_and(|p_value| p_value.value() < FAR_TAIL)
    }
}

impl<'a> Plan<'a> {
    pub(super) fn new(settings: MccSettings<'a>, inference: Inference) -> Result<Self> {
        settings.check(&inference)?;
        let response = (settings.y_name, settings.y.len());
        check::finite(settings.y_name, settings.y)?;
        if let Some(covariates) = settings.covariates {
            check::same_length(response, ("the covariates", covariates.n()))?;
        }
        let samples = match settings.blocks {
            Some(blocks) => {
                check::same_length(response, (blocks.name(), blocks.n())).map(|()| blocks.members().concat())?
            }
            None => (0..settings.y.len()).collect(),
        };
        Ok(Self { design: Design::new(&settings, samples)?, settings, inference })
    }

    /// Tests `feature` as the inference directs.
    pub(super) fn test(&self, feature: &Feature) -> Result<Finding> {
        let method = self.inference.settings().method;
        let variant = self.settings.variant;
        if method != Method::Auto {
            return self.test_by(method, variant, feature);
        }
        let mut finding = self.test_by(Method::Moments, variant, feature)?;
        if variant == MccVariant::Plain && (finding.is_rough() || finding.is_outside_support()) {
            finding = match self.settings.has_saddlepoint().then(|| self.test_by(Method::Saddlepoint, variant, feature))
            {
                Some(refined @ (Ok(_) | Err(Error::Cancelled))) => refined?,
                _ => self.test_by(Method::Moments, MccVariant::One, feature)?,
            };
        }
        if !finding.is_outside_support() {
            return Ok(finding);
        }
        let shape = self.shape(feature)?;
        let others = [Method::Exact, Method::Moments, Method::Saddlepoint];
        let sampling = others.into_iter().fold(Test::new(&shape, Sides::Both), Test::without);
        Ok(Finding { verdict: sampling.run(&self.inference)?, variant: None })
    }

    fn test_by(&self, method: Method, variant: MccVariant, feature: &Feature) -> Result<Finding> {
        let limits = &self.inference.settings().limits;
        let permutes = matches!(method, Method::Exact | Method::Resample | Method::Splitting);
        let shape =
            (permutes || self.inference.settings().keep_null_sample).then(|| self.shape(feature)).transpose()?;
        let test = shape.as_ref().map_or(Test::by_formula(Sides::Both), |shape| Test::new(shape, Sides::Both));
        let offset = (self.settings.offset * feature.x_scale * feature.design.y_scale).min(WIDEST_OFFSET);
        let test = match method {
            Method::Moments => test.formula(method, |tail| {
                tail_from(feature.sum, offset, tail, |beyond| fitted(feature, variant, beyond, limits))
            }),
            Method::Saddlepoint => test.formula(method, |tail| {
                let law = LinearSaddlepoint::new(feature.x, &feature.design.y)?;
                limits.admit("the saddlepoint", Cost::new(law.work(), 0.0))?;
                tail_from(feature.sum, offset, tail, |beyond| match beyond {
                    Beyond::AtLeast(threshold) => law.upper_tail(threshold, offset),
                    Beyond::AtMost(threshold) => law.lower_tail(threshold, offset),
                })
            }),
            Method::Asymptotic => {
                test.asymptotic(feature.slope() / feature.standard_error(), StudentT::new(feature.design.df() as f64)?)
            }
            _ => test,
        };
        let verdict = test.always(method).run(&self.inference)?;
        Ok(Finding { verdict, variant: (method == Method::Moments).then_some(variant) })
    }

    /// The sum of products on integers. Without covariates these are the data's own decimals, so that ties are exact:
    /// the strata's means only shift every arrangement's sum alike.
    fn shape(&self, feature: &Feature) -> Result<Linear> {
        let design = feature.design;
        let scaled = |given: &[f64], residuals: &[f64]| match self.settings.covariates {
            Some(_) => Scaled::rounded(residuals),
            None => Scaled::shifted(&design.gathered(given).collect::<Vec<_>>()),
        };
        let sizes: Vec<usize> = design.strata.iter().map(ExactSizeIterator::len).collect();
        Linear::new(&scaled(feature.given, feature.x)?, &scaled(self.settings.y, &design.y)?)?
            .within(&Grouping::from_sizes(&sizes))
    }
}

/// The p-value of `sum` from a law's one-sided tails, each widened by `offset`. It is 0 if the law does not reach the
/// sum, whatever it has on the other side.
fn tail_from(sum: f64, offset: f64, tail: Tail, law: impl Fn(Beyond) -> Result<Probability>) -> Result<Probability> {
    match tail {
        Tail::Upper => law(Beyond::AtLeast(sum - offset)),
        Tail::Lower => law(Beyond::AtMost(sum + offset)),
        Tail::Both(_) if sum.abs() <= offset => Ok(Probability::ONE),
        Tail::Both(_) => {
            let upper = Beyond::AtLeast(sum.abs() - offset);
            let lower = Beyond::AtMost(offset - sum.abs());
            let (own, mirror) = if sum > 0.0 { (law(upper)?, lower) } else { (law(lower)?, upper) };
            Ok(if own.is_zero() { own } else { own + law(mirror)? })
        }
    }
}
