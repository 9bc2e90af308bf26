//! The rows' estimates and their intervals, one above the other.

use permstat_core::Result;
use permstat_null::{Fields, Report};
use plotters::prelude::*;

use super::canvas::{Canvas, GUIDE, INK, spanning};
use super::fields::{number, text};
use crate::tabular::for_reading;

pub(super) fn draw(report: &dyn Report) -> Result<String> {
    // Heights count upwards, and the first row belongs at the top.
    let mut rows: Vec<Fields> = report.row_fields().collect();
    rows.reverse();
    let labels: Vec<String> = rows.iter().map(|row| text(row, "label").to_owned()).collect();
    let values =
        rows.iter().flat_map(|row| ["estimate", "conf_low", "conf_high"].map(|key| number(row, key))).flatten();
    let range = spanning(values.chain([0.0]));
    let heights = -0.6..rows.len() as f64 - 0.4;
    let subtitle = match number(&report.fields(), "confidence") {
        Some(level) => {
            format!("estimates with {}% confidence intervals", for_reading(100.0 * level))
        }
        None => "estimates".to_owned(),
    };
    let ranges = [range.clone(), heights.clone()];
    let canvas = Canvas { title: report.title(), subtitle, axes: ["estimate", ""], ranges, row_labels: &labels };
    canvas.svg(&|chart| {
        chart.draw_series([PathElement::new([(0.0, heights.start), (0.0, heights.end)], GUIDE)])?;
        for (height, row) in (0..).map(f64::from).zip(&rows) {
            // An unbounded interval runs to the edge, and has no cap there.
            let at = |value: f64| (value.clamp(range.start, range.end), height);
            if let (Some(low), Some(high)) = (number(row, "conf_low"), number(row, "conf_high")) {
                let caps = [low, high]
                    .into_iter()
                    .filter(|end| range.contains(end))
                    .map(|end| [(end, height - 0.15), (end, height + 0.15)]);
                chart.draw_series(
                    caps.chain([[at(low), at(high)]]).map(|ends| PathElement::new(ends, INK.stroke_width(2))),
                )?;
            }
            chart.draw_series(number(row, "estimate").map(|estimate| Circle::new(at(estimate), 4, INK.filled())))?;
        }
        Ok(())
    })
}
