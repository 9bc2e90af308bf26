//! Which picture a report gets.

use permstat_core::{Error, Result};
use permstat_null::{Figure, Report};

use super::{intervals, null, points};

/// Beyond this many rows, their p-values are drawn in place of their intervals.
const MOST_INTERVALS: usize = 120;

/// Draws what the report says it shows.
pub(crate) fn svg(report: &dyn Report) -> Result<String> {
    let has_p_values = || report.row_fields().any(|row| points::log10_p(&row).is_some());
    match report.figure() {
        Some(Figure::Null { sample, tail }) if !sample.values.is_empty() => null::draw(report, sample, *tail),
        Some(Figure::Scatter { axes, points, slope }) => points::scatter(report.title(), axes, points, *slope),
        Some(Figure::Intervals) if report.row_fields().len() <= MOST_INTERVALS => intervals::draw(report),
        Some(Figure::PValues | Figure::Intervals) if has_p_values() => points::quantiles(report),
        _ => Err(Error::setting(
            "plot",
            "there is nothing to draw: this result has no permutation distribution, rows or fit",
        )),
    }
}
