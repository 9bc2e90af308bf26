//! A table of text cells, set as a book would.

use crate::output::{Format, escape};

/// A heading, a line of column names, and lines of cells that are all set to the right.
pub(super) struct Grid {
    pub(super) title: String,
    pub(super) lines: Vec<Vec<String>>,
}

impl Grid {
    /// Whether a format is for readers, and so set from a grid.
    pub(super) fn suits(format: Format) -> bool {
        !matches!(format, Format::Json | Format::Csv)
    }

    pub(super) fn set(&self, format: Format) -> String {
        let columns = self.lines.first().map_or(0, Vec::len);
        let joined = |cell: &dyn Fn(usize, &str) -> String, [open, between, close]: [&str; 3]| -> Vec<String> {
            let line = |cells: &Vec<String>| {
                cells.iter().enumerate().map(|(at, text)| cell(at, text)).collect::<Vec<_>>().join(between)
            };
            self.lines.iter().map(|cells| format!("{open}{}{close}\n", line(cells))).collect()
        };
        match format {
            Format::Markdown => {
                let mut lines = joined(&|_, text| escape::markdown(text), ["| ", " | ", " |"]);
                lines.insert(1, format!("|{}\n", " --: |".repeat(columns)));
                format!("### {}\n\n{}", escape::markdown(&self.title), lines.concat())
            }
            Format::Latex => {
                let mut lines = joined(&|_, text| escape::latex(text), ["", " & ", " \\\\"]);
                lines.insert(1, "\\hline\n".to_owned());
                let (title, columns) = (escape::latex(&self.title), "r".repeat(columns));
                format!(
                    "% {title}\n\\begin{{tabular}}{{{columns}}}\n\\hline\n{}\\hline\n\\end{{tabular}}\n",
                    lines.concat()
                )
            }
            _ => {
                let width = |at: usize| self.lines.iter().map(|cells| cells[at].chars().count()).max().unwrap_or(0);
                let widths: Vec<usize> = (0..columns).map(width).collect();
                let padded = |at: usize, text: &str| " ".repeat(widths[at] - text.chars().count()) + text;
                format!("{}\n\n{}", self.title, joined(&padded, ["", "  ", ""]).concat())
            }
        }
    }
}

/// A critical value to five significant digits, or four places, rounded away from its tail. A statistic that equals the
/// critical value then still reaches the printed one.
pub(super) fn threshold(value: f64, is_upper: bool) -> String {
    let places = (4.0 - value.abs().log10().floor()).clamp(4.0, 12.0) as usize;
    let shifted = value * 10f64.powi(places as i32);
    let rounded = if is_upper { (shifted + 1e-6).floor() } else { (shifted - 1e-6).ceil() };
    (rounded / 10f64.powi(places as i32) + 0.0).to_string()
}
