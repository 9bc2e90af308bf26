//! The null distribution, with the observed value and its tail.

use std::f64::consts::LN_10;

use permstat_core::{Probability, Result, Tail, Tolerance, TwoSided};
use permstat_null::{NullSample, Report};
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::canvas::{ACCENT, CALM, Canvas, font, spanning};
use super::fields::{number, text};
use crate::tabular::for_reading;

const BINS: f64 = 50.0;

/// Values closer than this many standard deviations are equal.
const TIE: f64 = Tolerance::COARSE.share();

/// How far the sample's mean may be from the null mean, in standard deviations, doubled as it is by reflection.
const MIRROR_SLACK: f64 = 0.06;

/// The values in one bar of the histogram, and how many of them are in the tail.
#[derive(Debug, PartialEq)]
struct Bar {
    middle: f64,
    count: usize,
    extreme: usize,
}

pub(super) fn draw(report: &dyn Report, sample: &NullSample, tail: Tail) -> Result<String> {
    let mut values = sample.values.clone();
    values.sort_by(f64::total_cmp);
    let (bars, width) = histogram(&values, sample.observed, tail);
    let share = |count: usize| count as f64 / values.len() as f64;
    let top = 1.15 * share(bars.iter().map(|bar| bar.count).max().unwrap_or(1));

    // An observed value far outside the sample is drawn at the edge, with an arrow.
    let low = values[0] - width;
    let high = values[values.len() - 1] + width;
    let shown = sample.observed.clamp(low - (high - low), high + (high - low));
    let range = spanning([low, high, shown].into_iter());
    let side = if shown > range.start.midpoint(range.end) { (HPos::Right, -6) } else { (HPos::Left, 6) };
    let label = match sample.observed {
        observed if observed > shown => format!("observed, at {} →", for_reading(observed)),
        observed if observed < shown => format!("← observed, at {}", for_reading(observed)),
        _ => "observed".to_owned(),
    };
    let share_of = format!("share of {} random arrangements", values.len());
    let canvas = Canvas {
        title: report.title(),
        subtitle: findings(report, tail),
        axes: ["test statistic, in standard deviations from its null mean", &share_of],
        ranges: [range, 0.0..top],
        row_labels: &[],
    };
    canvas.svg(&|chart| {
        let part = |bar: &Bar, count: usize, color: RGBColor| {
            let corners = [(bar.middle - 0.45 * width, 0.0), (bar.middle + 0.45 * width, share(count))];
            (count > 0).then(|| Rectangle::new(corners, color.filled()))
        };
        chart.draw_series(
            bars.iter().flat_map(|bar| [part(bar, bar.count, CALM), part(bar, bar.extreme, ACCENT)]).flatten(),
        )?;
        if shown.is_finite() {
            chart.draw_series([PathElement::new([(shown, 0.0), (shown, top)], BLACK.stroke_width(2))])?;
            let style = font(16).color(&BLACK).pos(Pos::new(side.0, VPos::Top));
            chart.draw_series([EmptyElement::at((shown, top)) + Text::new(label.clone(), (side.1, 2), style)])?;
        }
        Ok(())
    })
}

fn findings(report: &dyn Report, tail: Tail) -> String {
    let fields = report.fields();
    let statistic = number(&fields, "statistic").map(|value| format!("statistic = {}", for_reading(value)));
    let p_value = number(&fields, "log10_p").map(|log10| {
        format!(
            "p = {} ({}, {})",
            Probability::from_ln(log10 * LN_10),
            text(&fields, "method"),
            text(&fields, "alternative")
        )
    });
    let doubled = if tail == Tail::Both(TwoSided::Doubled) { ", which is doubled," } else { "" };
    format!(
        "{}; the tail{doubled} is orange",
        [statistic, p_value].into_iter().flatten().collect::<Vec<_>>().join(", ")
    )
}

/// The bars of the ascending `values`, and their width. On a lattice, each bar spans equally many of its points.
fn histogram(values: &[f64], observed: f64, tail: Tail) -> (Vec<Bar>, f64) {
    let low = values[0];
    let span = values[values.len() - 1] - values[0];
    let gaps = values.windows(2).map(|pair| pair[1] - pair[0]).filter(|&gap| gap > TIE);
    let step = gaps.reduce(f64::min).unwrap_or(0.1);
    let width = step * (span / BINS / step).round().max(1.0);
    let bin = |value: f64| ((value - low + step / 2.0) / width).floor();
    let runs = || values.chunk_by(|&a, &b| bin(a) == bin(b));

    let nearest = values.iter().copied().min_by(|a, b| (a + observed).abs().total_cmp(&(b + observed).abs()));
    let mirror = nearest.filter(|value| (value + observed).abs() < MIRROR_SLACK).unwrap_or(-observed);
    let observed_count = runs().find(|run| bin(run[0]) == bin(observed)).map_or(0, <[f64]>::len);
    let is_extreme = |value: f64, count: usize| match tail {
        Tail::Upper => value >= observed - TIE,
        Tail::Lower => value <= observed + TIE,
        Tail::Both(TwoSided::Distance) => value >= observed.max(mirror) - TIE || value <= observed.min(mirror) + TIE,
        Tail::Both(TwoSided::Doubled) => (value - observed) * (observed - values[values.len() / 2]).signum() >= -TIE,
        Tail::Both(TwoSided::Likelihood) => count <= observed_count,
    };
    let bar = |run: &[f64]| Bar {
        middle: low - step / 2.0 + (bin(run[0]) + 0.5) * width,
        count: run.len(),
        extreme: run.iter().filter(|&&value| is_extreme(value, run.len())).count(),
    };
    (runs().map(bar).collect(), width)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tail_includes_the_observed_value_and_its_mirror_image() {
        let values = [-2.0, -1.0, -1.0, 0.0, 0.0, 0.0, 1.0, 1.0, 2.0].map(|value| value + 0.01);
        let marked = |tail| histogram(&values, 1.01, tail).0.iter().map(|bar| bar.extreme).collect::<Vec<_>>();
        assert_eq!(marked(Tail::Upper), [0, 0, 0, 2, 1]);
        assert_eq!(marked(Tail::Lower), [1, 2, 3, 2, 0]);
        assert_eq!(marked(Tail::Both(TwoSided::Distance)), [1, 2, 0, 2, 1]);
        assert_eq!(marked(Tail::Both(TwoSided::Likelihood)), [1, 2, 0, 2, 1]);
    }
}
