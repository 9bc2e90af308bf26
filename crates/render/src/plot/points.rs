//! Plots of points about a line: a scatterplot, and p-values against their null quantiles.

use std::collections::HashSet;
use std::ops::Range;

use permstat_core::Result;
use permstat_null::{Fields, Report};
use plotters::prelude::*;

use super::canvas::{Canvas, GUIDE, HEIGHT, INK, WIDTH, spanning};
use super::fields::number;

pub(super) fn scatter(title: &str, axes: &[String; 2], points: &[[f64; 2]], slope: f64) -> Result<String> {
    let line = if slope == 0.0 {
        String::new()
    } else {
        format!("; the line has slope {}", crate::tabular::for_reading(slope))
    };
    draw(title, format!("{} points{line}", points.len()), [&axes[0], &axes[1]], points, slope)
}

/// The k-th smallest of m uniform p-values has mean k / (m + 1).
pub(super) fn quantiles(report: &dyn Report) -> Result<String> {
    let mut logs: Vec<f64> = report.row_fields().filter_map(|row| log10_p(&row)).collect();
    logs.sort_by(f64::total_cmp);
    let m = logs.len();
    let points: Vec<[f64; 2]> =
        (1..).zip(logs).map(|(k, log)| [((m + 1) as f64 / f64::from(k)).log10(), -log]).collect();
    let subtitle = format!("{m} p-values; where the null hypotheses hold, they follow the line");
    draw(report.title(), subtitle, ["expected −log10 p", "observed −log10 p"], &points, 1.0)
}

/// That of a row's p-value, or else of its adjusted one.
pub(super) fn log10_p(row: &Fields) -> Option<f64> {
    number(row, "log10_p").or_else(|| number(row, "p_adjusted").map(f64::log10))
}

fn draw(title: &str, subtitle: String, axes: [&str; 2], points: &[[f64; 2]], slope: f64) -> Result<String> {
    let x = spanning(points.iter().map(|point| point[0]).chain((slope != 0.0).then_some(0.0)));
    let y = spanning(points.iter().map(|point| point[1]).chain([0.0]));

    // Points that would cover one another are drawn once, which bounds the size of the file.
    let spot = |value: f64, range: &Range<f64>, pixels: u32| {
        ((value - range.start) / (range.end - range.start) * f64::from(pixels / 3)) as u32
    };
    let mut taken = HashSet::new();
    let inside = points.iter().filter(|[across, up]| x.contains(across) && y.contains(up));
    let shown: Vec<_> =
        inside.filter(|[across, up]| taken.insert((spot(*across, &x, WIDTH), spot(*up, &y, HEIGHT)))).collect();
    let radius = if shown.len() > 500 { 2 } else { 4 };

    let end = |across: f64| {
        let up = (slope * across).clamp(y.start, y.end);
        (if slope == 0.0 { across } else { up / slope }, up)
    };
    let canvas = Canvas { title, subtitle, axes, ranges: [x.clone(), y.clone()], row_labels: &[] };
    canvas.svg(&|chart| {
        chart
            .draw_series(shown.iter().map(|&&[across, up]| Circle::new((across, up), radius, INK.mix(0.7).filled())))?;
        chart.draw_series(slope.is_finite().then(|| PathElement::new([end(x.start), end(x.end)], GUIDE))).map(drop)
    })
}
