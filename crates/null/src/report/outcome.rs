//! The result of a procedure.

use std::borrow::Cow;

use permstat_core::{Adjustment, Alternative, Error, Result, Table};

use crate::{Figure, Inference, Interval, Method, PValue, Row, Verdict};

const ROUGH: &str = "a tail so far out is only rough by this approximation, which may be off by a large factor; the \
                     methods saddlepoint and splitting, where offered, can be sharper";

/// The result of any procedure, with its own typed details `D`, and `R` for those of its rows.
///
/// It prints as a report that can go into a paper. A part that the result does not have is an [`Error::Absent`] that
/// says why, so `outcome.p_value()?` works where there must be one and `outcome.p_value().ok()` where there may be.
///
/// ```
/// use permstat_null::{Alternative, Method, Outcome, PValue, Probability, Verdict};
///
/// let p_value = PValue::new(Probability::new(0.05), Method::Asymptotic);
/// let verdict = Verdict::new(p_value, Alternative::TwoSided);
/// let outcome = Outcome::new("Test of a mean", 25, ()).with_statistic("z", 1.96).with_verdict(verdict);
/// assert_eq!(outcome.to_string(), "Test of a mean\n\nz = 1.96, n = 25, p = 0.05000 (asymptotic)\nAlternative: two-sided\n");
/// assert!(outcome.estimate().is_err());
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Outcome<D, R = ()> {
    pub(crate) summary: Summary,
    details: D,
    rows: Vec<Row<R>>,
}

/// What all outcomes share, whatever their details.
#[derive(Debug, Clone, PartialEq, Default)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Summary {
    pub(crate) title: String,
    pub(crate) n: u64,
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub(crate) statistic: Option<(Cow<'static, str>, f64)>,
    pub(crate) verdict: Option<Verdict>,
    pub(crate) method: Method,
    pub(crate) claim: Option<String>,
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub(crate) estimate: Option<(String, f64)>,
    pub(crate) interval: Option<Interval>,
    pub(crate) adjustment: Option<Cow<'static, str>>,
    pub(crate) seed: Option<(u64, u64)>,
    pub(crate) table: Option<Table>,
    pub(crate) figure: Option<Figure>,
    pub(crate) warnings: Vec<String>,
}

impl<D> Outcome<D> {
    /// Starts the result of a procedure on `n` observations. The `title` names it and the variables.
    pub fn new(title: impl Into<String>, n: impl TryInto<u64>, details: D) -> Self {
        let title = title.into();
        let n = n.try_into().unwrap_or(u64::MAX);
        Self { summary: Summary { title, n, method: Method::None, ..Summary::default() }, details, rows: Vec::new() }
    }

    /// Sets the rows.
    pub fn with_rows<R>(self, rows: impl IntoIterator<Item = Row<R>>) -> Outcome<D, R> {
        let outcome = Outcome { summary: self.summary, details: self.details, rows: rows.into_iter().collect() };
        let is_rough = outcome.rows.iter().any(|row| row.p_value().is_ok_and(PValue::is_rough));
        outcome.with_rough_warning(is_rough)
    }
}

/// Building an outcome, for the author of a procedure.
impl<D, R> Outcome<D, R> {
    /// Sets the statistic, with its usual name; NaN means that it is undefined for these data.
    #[must_use]
    pub fn with_statistic(mut self, name: &'static str, value: f64) -> Self {
        self.summary.statistic = Some((name.into(), value));
        self
    }

    /// Sets the p-value, the method and the alternative.
    #[must_use]
    pub fn with_verdict(mut self, mut verdict: Verdict) -> Self {
        self.summary.figure = self.summary.figure.or(verdict.figure.take());
        let is_zero = verdict.p_value.as_ref().is_some_and(|p_value| p_value.probability().is_zero());
        let is_rough = verdict.p_value.as_ref().is_some_and(PValue::is_rough);
        (self.summary.method, self.summary.verdict) = (verdict.method, Some(verdict));
        self.with_rough_warning(is_rough).with_warning(is_zero.then_some(
            "the statistic is at the very end of its approximate law, so p = 0 is no measure of the evidence",
        ))
    }

    /// Sets the method of a result without a verdict. The default is [`Method::None`].
    #[must_use]
    pub fn with_method(mut self, method: Method) -> Self {
        self.summary.method = method;
        self
    }

    /// Says the alternative in words, with the names of the groups or variables.
    #[must_use]
    pub fn with_claim(mut self, claim: impl Into<String>) -> Self {
        self.summary.claim = Some(claim.into());
        self
    }

    /// Sets the estimate, with a phrase for what it estimates; NaN means that it is undefined for these data.
    #[must_use]
    pub fn with_estimate(mut self, name: impl Into<String>, value: f64) -> Self {
        self.summary.estimate = Some((name.into(), value));
        self
    }

    /// Sets the confidence interval.
    #[must_use]
    pub fn with_interval(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.summary.interval = interval.into();
        self
    }

    /// Records the resamples and the seed behind an interval or rows, where the overall p-value does not show them.
    #[must_use]
    pub fn with_resampling(mut self, resampling: &permstat_resample::Resampling) -> Self {
        self.summary.seed = Some((resampling.count(), resampling.seed_used()));
        self
    }

    /// Adjusts the rows' p-values as `inference` asks, or else by `default`. Rows without one are not counted.
    ///
    /// # Errors
    /// Never for rows made from [`PValue`]s; the `Result` is that of [`Adjustment::apply_present`].
    pub fn with_rows_adjusted(mut self, inference: &Inference, default: Option<Adjustment>) -> Result<Self> {
        let Some(adjustment) = inference.settings().adjust.or(default) else { return Ok(self) };
        let raw: Vec<Option<f64>> = self.rows.iter().map(|row| row.parts.p_value.as_ref().map(PValue::value)).collect();
        for (row, adjusted) in self.rows.iter_mut().zip(adjustment.apply_present(&raw)?) {
            row.parts.p_adjusted = adjusted;
        }
        Ok(self.with_adjustment_named(adjustment.name()))
    }

    /// Names the adjustment of rows that the procedure has adjusted itself.
    #[must_use]
    #[doc(hidden)]
    pub fn with_adjustment_named(mut self, name: &'static str) -> Self {
        self.summary.adjustment = Some(name.into());
        self
    }

    /// Makes infinite each estimate and each end of an interval that is beyond ±`limit`, for data in which numbers far
    /// beyond it stood for infinities.
    #[must_use]
    #[doc(hidden)]
    pub fn with_infinite_beyond(mut self, limit: f64) -> Self {
        let overall = (self.summary.estimate.as_mut().map(|(_, value)| value), self.summary.interval.as_mut());
        let rows = self.rows.iter_mut().map(|row| (row.parts.estimate.as_mut(), row.parts.interval.as_mut()));
        for (estimate, interval) in rows.chain([overall]) {
            let ends = interval.into_iter().flat_map(|interval| [&mut interval.low, &mut interval.high]);
            ends.chain(estimate).filter(|value| value.abs() > limit).for_each(|value| *value *= f64::INFINITY);
        }
        self
    }

    /// Shows a two-way table, with its margins, in the report.
    #[must_use]
    pub fn with_table(mut self, table: &Table) -> Self {
        self.summary.table = table.two_way().is_ok().then(|| table.clone());
        self
    }

    /// Sets what a picture of the result shows, in place of the null distribution.
    #[must_use]
    pub fn with_figure(mut self, figure: Figure) -> Self {
        self.summary.figure = Some(figure);
        self
    }

    /// Adds a caution that the reader of the result should see, if there is one.
    #[must_use]
    pub fn with_warning(mut self, warning: Option<impl Into<String>>) -> Self {
        self.summary.warnings.extend(warning.map(Into::into));
        self
    }

    #[cfg(feature = "serde")]
    pub(super) fn from_parts(summary: Summary, details: D, rows: Vec<Row<R>>) -> Self {
        Self { summary, details, rows }
    }

    fn with_rough_warning(self, is_rough: bool) -> Self {
        let is_new = is_rough && !self.summary.warnings.iter().any(|warning| warning == ROUGH);
        self.with_warning(is_new.then_some(ROUGH))
    }
}

impl<D, R> Outcome<D, R> {
    /// The number of observations.
    pub fn n(&self) -> u64 {
        self.summary.n
    }

    /// How the p-values were obtained. It is [`Method::Auto`] only where each row made its own choice.
    pub fn method(&self) -> Method {
        self.summary.method
    }

    /// The statistic that gives the procedure its name. It can be infinite.
    ///
    /// # Errors
    /// The procedure has none, or it is undefined for these data.
    pub fn statistic(&self) -> Result<f64> {
        defined("statistic", self.summary.statistic.as_ref().map(|&(_, value)| value))
    }

    /// The p-value.
    ///
    /// # Errors
    /// There is none, for the reason given.
    pub fn p_value(&self) -> Result<&PValue> {
        self.verdict("p-value")?.p_value()
    }

    /// The alternative that was tested.
    ///
    /// # Errors
    /// The procedure is not a test.
    pub fn alternative(&self) -> Result<Alternative> {
        self.verdict("alternative").map(Verdict::alternative)
    }

    /// The estimate.
    ///
    /// # Errors
    /// The procedure has none, or it is undefined for these data.
    pub fn estimate(&self) -> Result<f64> {
        defined("estimate", self.summary.estimate.as_ref().map(|&(_, value)| value))
    }

    /// The confidence interval.
    ///
    /// # Errors
    /// There is none for these data and settings.
    pub fn interval(&self) -> Result<Interval> {
        self.summary.interval.ok_or_else(|| Error::absent("interval", "there is none for these data and settings"))
    }

    /// The procedure's other values.
    pub fn details(&self) -> &D {
        &self.details
    }

    /// The results per pair, term, feature or location.
    pub fn rows(&self) -> &[Row<R>] {
        &self.rows
    }

    /// The first row with this label.
    ///
    /// # Errors
    /// There is none.
    pub fn row(&self, label: &str) -> Result<&Row<R>> {
        self.rows.iter().find(|row| row.label() == label).ok_or_else(|| Error::absent("row", "none has this label"))
    }

    /// Cautions about this result.
    pub fn warnings(&self) -> &[String] {
        &self.summary.warnings
    }

    fn verdict(&self, part: &'static str) -> Result<&Verdict> {
        self.summary.verdict.as_ref().ok_or_else(|| Error::absent(part, "this procedure is not a test"))
    }
}

fn defined(part: &'static str, value: Option<f64>) -> Result<f64> {
    match value {
        None => Err(Error::absent(part, "this procedure has none")),
        Some(value) if value.is_nan() => Err(Error::absent(part, "it is undefined for these data")),
        Some(value) => Ok(value),
    }
}
