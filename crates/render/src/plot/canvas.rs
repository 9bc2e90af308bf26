//! The frame that all plots share.

use std::ops::Range;

use permstat_core::{Error, Result};
use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::escape;
use crate::tabular::for_reading;

pub(super) const WIDTH: u32 = 760;
pub(super) const HEIGHT: u32 = 460;

// Blue and vermilion stay apart for colour-blind readers.
pub(super) const CALM: RGBColor = RGBColor(0x8F, 0xB4, 0xD2);
pub(super) const INK: RGBColor = RGBColor(0x1F, 0x5F, 0x94);
pub(super) const ACCENT: RGBColor = RGBColor(0xD5, 0x5E, 0x00);
pub(super) const GUIDE: RGBColor = RGBColor(0x77, 0x77, 0x77);

pub(super) type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
pub(super) type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

/// A title, a line under it, and two axes.
pub(super) struct Canvas<'a> {
    pub(super) title: &'a str,
    pub(super) subtitle: String,
    pub(super) axes: [&'a str; 2],
    pub(super) ranges: [Range<f64>; 2],
    /// Names for the heights 0, 1, …, in place of a scale.
    pub(super) row_labels: &'a [String],
}

impl Canvas<'_> {
    /// The picture, with what `paint` draws between the axes.
    pub(super) fn svg(&self, paint: &dyn Fn(&mut Chart<'_, '_>) -> Drawn) -> Result<String> {
        let mut svg = String::new();
        self.draw(&mut svg, paint).map_err(|error| Error::data(format!("cannot draw the plot: {error}")))?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String, paint: &dyn Fn(&mut Chart<'_, '_>) -> Drawn) -> Drawn {
        let labels: Vec<String> = self.row_labels.iter().map(|label| shortened(label, 36)).collect();
        let height = if labels.is_empty() { HEIGHT } else { 150 + 26 * labels.len() as u32 };
        let margin = labels.iter().map(|label| 20 + 7 * label.width() as u32).max().unwrap_or(70);
        let area = SVGBackend::with_string(svg, (WIDTH, height)).into_drawing_area();
        area.fill(&WHITE)?;
        area.draw_text(&shortened(self.title, 88), &font(19).color(&BLACK), (20, 16))?;
        area.draw_text(&shortened(&self.subtitle, 105), &font(16).color(&GUIDE), (20, 41))?;

        let [x, y] = self.ranges.clone();
        let mut builder = ChartBuilder::on(&area);
        builder.margin(12).margin_top(74).margin_right(28).x_label_area_size(48).y_label_area_size(margin);
        let mut chart = builder.build_cartesian_2d(x, y)?;
        let named = |height: &f64| {
            let label = labels.get(height.round() as usize).filter(|_| (height - height.round()).abs() < 1e-6);
            label.cloned().unwrap_or_default()
        };
        let mut mesh = chart.configure_mesh();
        mesh.disable_mesh()
            .label_style(font(15))
            .axis_desc_style(font(16))
            .x_label_formatter(&tick)
            .y_label_formatter(&tick);
        mesh.x_desc(shortened(self.axes[0], 90)).y_desc(shortened(self.axes[1], 45)).x_labels(9).y_labels(8);
        if !labels.is_empty() {
            mesh.y_labels(labels.len() + 1).y_label_formatter(&named);
        }
        mesh.draw()?;
        paint(&mut chart)?;
        area.present()
    }
}

pub(super) fn font(size: u32) -> FontDesc<'static> {
    ("sans-serif", size).into_font()
}

/// The range of the finite `values` with a margin, which is never empty.
pub(super) fn spanning(values: impl Iterator<Item = f64>) -> Range<f64> {
    let finite = values.filter(|value| value.is_finite()).map(|value| value.clamp(-1e300, 1e300));
    let (low, high) =
        finite.map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default();
    let size = low.abs().max(high.abs());
    let margin = if high - low > (1e-9 * size).max(1e-300) { 0.05 * (high - low) } else { (0.1 * size).max(1.0) };
    low - margin..high + margin
}

/// Ten digits drop the noise of adding up steps, and keep close ticks apart.
fn tick(value: &f64) -> String {
    let rounded: f64 = format!("{value:.9e}").parse().unwrap_or(*value);
    if (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { for_reading(rounded + 0.0) }
}

/// `text` in at `most` the room of so many Latin letters, of which a Chinese character takes two. The backend escapes
/// markup, but not the control characters that XML forbids.
fn shortened(text: &str, most: usize) -> String {
    let text = escape::terminal(text);
    if text.width() <= most {
        return text;
    }
    let mut taken = 0;
    let fits = |character: &char| {
        taken += character.width().unwrap_or(0);
        taken < most
    };
    text.chars().take_while(fits).chain(['…']).collect()
}
