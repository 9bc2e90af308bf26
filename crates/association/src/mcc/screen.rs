//! The test of many predictors, held in memory or streamed.

use permstat_core::{Error, Result, TwoSided, Variables, check, parallel};
use permstat_moments::Curve;
use permstat_null::{Figure, Inference, Method, Outcome, Row, Sides, Verdict, record};

use super::curves::MccVariant;
use super::design::{Design, Feature, Flaw};
use super::interval;
use super::plan::{MccSettings, Plan, with_settings};

/// The steps that a feature takes: so many for its curve, and so many for each sample.
const WORK: (f64, f64) = (2e3, 1.0);

/// One task tests this many features, unless each needs its arrangements.
const RUN: usize = 16;

record! {
    /// The other values of an [`MccScreen`].
    pub struct MccScreenDetails {
        /// The number of features.
        pub features: usize,
        /// How many of them have missing values.
        pub incomplete: usize,
        /// How many could not be tested: they are constant, or their samples are too few or have one response.
        pub untested: usize,
        /// How many have no p-value because the fitted law does not reach the observed value.
        pub outside_support: usize,
    }
}

record! {
    /// The other values of one feature of an [`MccScreen`]. One that could not be tested has only `n`.
    pub struct MccScreenRow {
        /// The number of samples in which the feature has a value.
        pub n: usize,
        /// The permutation skewness of r.
        pub skewness: Option<f64>,
        /// Its permutation kurtosis, less 3.
        pub excess_kurtosis: Option<f64>,
        /// The family of the curve with these moments, as in [`MccDetails`](super::MccDetails).
        pub fit: Option<&'static str> = Curve::NAMES,
        /// The variant that gave the p-value, if the moments method did.
        pub variant: Option<&'static str> = MccVariant::NAMES,
        /// Whether there is no p-value because the fitted law does not reach the observed value.
        pub outside_support: Option<bool>,
    }
}

/// [`Mcc`](super::Mcc) for each of many features against one response, in parallel and in O(n) each.
///
/// The rows are in the order of the features, each with the values of its own test. They have intervals if the
/// inference has a confidence level. A row without a p-value stays out of any adjustment.
///
/// ```
/// use permstat_association::{Inference, MccScreen, Variables};
///
/// let response = [0.3, 1.1, 0.8, 2.9, 2.2, 4.0, 3.1, 5.6];
/// let genotypes = [[0.0, 0.0, 0.0, 1.0, 1.0, 2.0, 1.0, 2.0], [1.0, 0.0, 2.0, 0.0, 1.0, 1.0, 0.0, 1.0]];
/// let features = Variables::from_columns(&genotypes)?;
/// let outcome = MccScreen::new(&features, &response).test(&Inference::default())?;
/// assert!(outcome.row("v1")?.p_value()?.value() < 0.01 && outcome.row("v2")?.p_value()?.value() > 0.5);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MccScreen<'a> {
    features: Option<&'a Variables<'a>>,
    settings: MccSettings<'a>,
}

with_settings!(MccScreen);

impl<'a> MccScreen<'a> {
    /// Screens the `features` against the response `y`.
    pub fn new(features: &'a Variables<'a>, y: &'a [f64]) -> Self {
        Self { features: Some(features), ..Self::from_response(y) }
    }

    /// A screen whose features are yet to come, through its [`stream`](Self::stream).
    pub fn from_response(y: &'a [f64]) -> Self {
        Self { features: None, settings: MccSettings::new(y) }
    }

    /// Names the response in the report.
    #[must_use]
    pub fn name(mut self, y: &'a str) -> Self {
        self.settings.y_name = y;
        self
    }

    /// Runs the screen.
    ///
    /// # Errors
    /// There are no features, or as for [`Mcc::test`](super::Mcc::test), except that a feature may be constant.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MccScreenDetails, MccScreenRow>> {
        self.stream(inference)?.finish()
    }

    /// Starts the screen, and leaves it open for more features.
    ///
    /// # Errors
    /// As for [`test`](Self::test), except that there need be no features.
    pub fn stream(&self, inference: &Inference) -> Result<MccStream<'a>> {
        let settings = inference.settings();
        if settings.method == Method::None && settings.adjust.is_some() {
            return Err(Error::setting("adjust", "there are no p-values with the method none"));
        }
        inference.check_whole()?;
        let level = inference.requested_level()?;
        let plan = Plan::new(self.settings, inference.clone().keep_null_sample(false))?;
        let mut stream = MccStream { plan, level, rows: Vec::new(), rough: 0 };
        if let Some(features) = self.features {
            check::same_length(("a feature", features.n()), (self.settings.y_name, self.settings.y.len()))?;
            stream.absorb(features.count(), |at| (&features.names()[at], features.column(at)))?;
        }
        Ok(stream)
    }
}

/// An [`MccScreen`] under way, which takes its features a batch at a time and keeps only their rows.
///
/// NaN marks a missing value, and such a feature is tested on the samples that it has. No result depends on how the
/// features are cut into batches.
///
/// ```
/// use permstat_association::{Inference, MccScreen};
///
/// let response = [0.3, 1.1, 0.8, 2.9, 2.2, 4.0];
/// let mut stream = MccScreen::from_response(&response).stream(&Inference::default())?;
/// stream.push(&["a", "b"], &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0, 1.0, 0.0, 2.0, 0.0, 1.0, 1.0])?;
/// stream.push(&["c"], &[2.0, f64::NAN, 1.0, 0.0, 1.0, 0.0])?;
/// let outcome = stream.finish()?;
/// assert_eq!((outcome.rows().len(), outcome.row("c")?.details().n), (3, 5));
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug)]
pub struct MccStream<'a> {
    plan: Plan<'a>,
    level: Option<f64>,
    rows: Vec<Row<MccScreenRow>>,
    /// How many p-values are from a curve that cannot be relied on at their depth.
    rough: usize,
}

/// A row, and whether its p-value is rough.
type Tested = (Row<MccScreenRow>, bool);

impl MccStream<'_> {
    /// Tests a feature for each of the `labels`. Their `values` follow one another, each in the order of the response.
    ///
    /// # Errors
    /// The values do not match the labels, one is infinite, or the method cannot be carried out for a feature. None of
    /// the batch is then kept.
    pub fn push(&mut self, labels: &[impl AsRef<str> + Sync], values: &[f64]) -> Result<()> {
        let n = self.plan.design.n();
        check::exactly(labels.len().saturating_mul(n), "values for these features", values.len())?;
        self.absorb(labels.len(), |at| (labels[at].as_ref(), &values[at * n..][..n]))
    }

    /// Ends the screen, and adjusts its p-values if the inference asks for that.
    ///
    /// # Errors
    /// There were no features.
    pub fn finish(self) -> Result<Outcome<MccScreenDetails, MccScreenRow>> {
        let Self { plan: Plan { settings, inference, design }, rows, rough, .. } = self;
        check::at_least(1, "features", rows.len())?;
        let count = |has: &dyn Fn(&MccScreenRow) -> bool| rows.iter().filter(|row| has(row.details())).count();
        let details = MccScreenDetails {
            features: rows.len(),
            incomplete: count(&|row| row.n < design.n()),
            untested: count(&|row| row.fit.is_none()),
            outside_support: count(&|row| row.outside_support == Some(true)),
        };
        let warnings = [
            (details.untested, "not tested: constant, or without enough samples in which the response varies"),
            (details.outside_support, "beyond the fitted law and so without a p-value, which the auto method gives"),
            (rough, "below 0.001, where this fit can be off by a large factor; the auto method refines the plain one"),
        ];
        let warnings = warnings.map(|(count, what)| {
            let verb = if count == 1 { "is" } else { "are" };
            (count > 0).then(|| format!("{count} of the features {verb} {what}"))
        });

        let method = inference.settings().method;
        let alternative = Sides::Both.alternative(&inference)?;
        let verdict = Verdict::without_p_value(method, alternative, "each feature has its own")
            .with_rule_of(Sides::Both.tail(&inference, TwoSided::Distance)?);
        let features = format!("{} feature{}", rows.len(), if rows.len() == 1 { "" } else { "s" });
        let outcome = Outcome::new(settings.title(&features), design.n(), details)
            .with_claim(settings.claim("the feature", alternative))
            .with_verdict(verdict)
            .with_rows(rows);
        let outcome = warnings.into_iter().fold(outcome, Outcome::with_warning);
        let outcome = if method == Method::None { outcome } else { outcome.with_figure(Figure::PValues) };
        outcome.with_rows_adjusted(&inference, None)
    }

    /// Tests `count` features, whose labels and values `feature` gives.
    fn absorb<'f, V: AsRef<[f64]>>(
        &mut self,
        count: usize,
        feature: impl Fn(usize) -> (&'f str, V) + Sync,
    ) -> Result<()> {
        let settings = self.plan.inference.settings();
        let work = WORK.0 + WORK.1 * self.plan.design.n() as f64;
        let meter = settings.limits.track("screening", work * count as f64);
        let run = if matches!(settings.method, Method::Exact | Method::Resample | Method::Splitting) { 1 } else { RUN };
        let runs = parallel::try_map(count.div_ceil(run), |number| {
            let features = number * run..count.min((number + 1) * run);
            let mut space = Vec::new();
            meter.advance(work * features.len() as f64)?;
            let mut rows = Vec::with_capacity(features.len());
            for (label, values) in features.map(&feature) {
                rows.push(self.row(label, values.as_ref(), &mut space)?);
            }
            Ok(rows)
        })?;
        self.rows.reserve(count);
        for (row, is_rough) in runs.into_iter().flatten() {
            self.rows.push(row);
            self.rough += usize::from(is_rough);
        }
        Ok(())
    }

    fn row(&self, label: &str, values: &[f64], space: &mut Vec<f64>) -> Result<Tested> {
        match self.plan.design.feature(values, space) {
            Ok(feature) => self.tested(label, &feature),
            Err(Flaw::Constant) => Ok(untested(label, values.len())),
            Err(Flaw::NotFinite) => self.incomplete_row(label, values, space),
        }
    }

    /// The row of a feature with missing values, from a design of its own.
    fn incomplete_row(&self, label: &str, values: &[f64], space: &mut Vec<f64>) -> Result<Tested> {
        if let Some(at) = values.iter().position(|value| value.is_infinite()) {
            return Err(Error::not_finite(label, at, values[at]));
        }
        let mut samples = self.plan.design.samples.clone();
        samples.retain(|&sample| !values[sample].is_nan());
        let n = samples.len();
        let design = Design::new(&self.plan.settings, samples).ok();
        let feature = design.as_ref().and_then(|design| design.feature(values, space).ok());
        feature.map_or_else(|| Ok(untested(label, n)), |feature| self.tested(label, &feature))
    }

    fn tested(&self, label: &str, feature: &Feature) -> Result<Tested> {
        let finding = self.plan.test(feature).map_err(|error| match error {
            Error::Data { .. } | Error::NotConverged { .. } => Error::data(format!("{label}: {error}")),
            other => other,
        })?;
        let details = MccScreenRow {
            n: feature.design.n(),
            skewness: Some(feature.moments.skewness()),
            excess_kurtosis: feature.moments.excess_kurtosis(),
            fit: Some(Curve::four_moments(&feature.moments).name()),
            variant: finding.variant.map(MccVariant::name),
            outside_support: Some(finding.is_outside_support()),
        };
        let row = Row::new(label, details)
            .with_statistic(feature.r())
            .with_estimate(feature.unscaled(feature.slope()))
            .with_interval(self.level.and_then(|level| interval::of_slope(feature, level)));
        let is_rough = finding.is_rough();
        Ok((row.with_verdict(finding.verdict), is_rough))
    }
}

fn untested(label: &str, n: usize) -> Tested {
    let details =
        MccScreenRow { n, skewness: None, excess_kurtosis: None, fit: None, variant: None, outside_support: None };
    (Row::new(label, details).with_statistic(f64::NAN).with_estimate(f64::NAN), false)
}
