//! A confidence interval.

use std::fmt;

use super::text::number;

/// A confidence interval. An end that is unbounded is infinite. It is null in a report, and `"inf"` or `"-inf"`
/// where the interval itself is stored as text.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Interval {
    /// The lower end.
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub low: f64,
    /// The upper end.
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub high: f64,
    /// The confidence level.
    pub level: f64,
}

impl Interval {
    /// The interval from `low` to `high`. An end that is NaN is unbounded.
    pub fn new(low: f64, high: f64, level: f64) -> Self {
        Self { low: low.max(f64::NEG_INFINITY), high: high.min(f64::INFINITY), level }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}% confidence interval {} to {}", number(100.0 * self.level), number(self.low), number(self.high))
    }
}
