//! One line of a result that has several: a pair, a term, a feature or a location.

use permstat_core::{Error, Result};

use crate::{Interval, PValue, Verdict};

/// The result for one pair, term, feature or location of an [`Outcome`](crate::Outcome).
///
/// A part that the row does not have is an [`Error::Absent`].
#[derive(Debug, Clone, PartialEq)]
pub struct Row<D = ()> {
    pub(crate) parts: RowParts,
    details: D,
}

/// What all rows share, whatever their details.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct RowParts {
    pub(crate) label: String,
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub(crate) statistic: Option<f64>,
    pub(crate) p_value: Option<PValue>,
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub(crate) p_adjusted: Option<f64>,
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub(crate) estimate: Option<f64>,
    pub(crate) interval: Option<Interval>,
}

impl<D> Row<D> {
    /// A row with a label and its details.
    pub fn new(label: impl Into<String>, details: D) -> Self {
        let parts = RowParts {
            label: label.into(),
            statistic: None,
            p_value: None,
            p_adjusted: None,
            estimate: None,
            interval: None,
        };
        Self::from_parts(parts, details)
    }

    pub(super) fn from_parts(parts: RowParts, details: D) -> Self {
        Self { parts, details }
    }

    /// The row `later vs earlier`, which stands for `later` minus `earlier`.
    pub fn pair(earlier: &str, later: &str, details: D) -> Self {
        Self::new(format!("{later} vs {earlier}"), details)
    }

    /// Sets the statistic; NaN means that it is undefined in this row.
    #[must_use]
    pub fn with_statistic(mut self, value: f64) -> Self {
        self.parts.statistic = Some(value);
        self
    }

    /// Sets the p-value.
    #[must_use]
    pub fn with_p_value(mut self, p_value: impl Into<Option<PValue>>) -> Self {
        self.parts.p_value = p_value.into();
        self
    }

    /// Sets the p-value from a test of this row.
    #[must_use]
    pub fn with_verdict(self, verdict: Verdict) -> Self {
        self.with_p_value(verdict.p_value)
    }

    /// Sets the p-value that is adjusted for the whole family.
    #[must_use]
    pub fn with_p_adjusted(mut self, p_adjusted: impl Into<Option<f64>>) -> Self {
        self.parts.p_adjusted = p_adjusted.into();
        self
    }

    /// Sets the estimate; NaN means that it is undefined in this row.
    #[must_use]
    pub fn with_estimate(mut self, value: f64) -> Self {
        self.parts.estimate = Some(value);
        self
    }

    /// Sets the confidence interval.
    #[must_use]
    pub fn with_interval(mut self, interval: impl Into<Option<Interval>>) -> Self {
        self.parts.interval = interval.into();
        self
    }

    /// The label.
    pub fn label(&self) -> &str {
        &self.parts.label
    }

    /// The statistic.
    ///
    /// # Errors
    /// The row has none.
    pub fn statistic(&self) -> Result<f64> {
        present("statistic", self.parts.statistic.filter(|value| !value.is_nan()))
    }

    /// The p-value, not adjusted.
    ///
    /// # Errors
    /// The row has none.
    pub fn p_value(&self) -> Result<&PValue> {
        present("p-value", self.parts.p_value.as_ref())
    }

    /// The p-value that is adjusted for the whole family.
    ///
    /// # Errors
    /// The row has none.
    pub fn p_adjusted(&self) -> Result<f64> {
        present("adjusted p-value", self.parts.p_adjusted)
    }

    /// The estimate.
    ///
    /// # Errors
    /// The row has none.
    pub fn estimate(&self) -> Result<f64> {
        present("estimate", self.parts.estimate.filter(|value| !value.is_nan()))
    }

    /// The confidence interval.
    ///
    /// # Errors
    /// The row has none.
    pub fn interval(&self) -> Result<Interval> {
        present("interval", self.parts.interval)
    }

    /// The procedure's other values for this row.
    pub fn details(&self) -> &D {
        &self.details
    }
}

fn present<T>(part: &'static str, value: Option<T>) -> Result<T> {
    value.ok_or_else(|| Error::absent(part, "this row has none"))
}
