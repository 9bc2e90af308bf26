//! From cells to groups.

use std::borrow::Cow;
use std::collections::HashMap;

use permstat_core::{Grouping, Result};

use super::numbers::unified;
use crate::dates::Moment;
use crate::{Cell, Mark, Notation};

/// The decimal mark of labels is told from this many of them.
const SAMPLE_LABELS: usize = 1000;

/// Codes `cells` in the order of their `levels`, or else of first appearance. A number is one label however it is spelt,
/// and if all are numbers with decimal commas, they get points.
pub fn grouping<'a>(
    name: &str,
    cells: impl Iterator<Item = Cell<'a>>,
    levels: Option<&'a [String]>,
    notation: &Notation,
) -> Result<Grouping> {
    pooled(name, cells, 1, levels, notation)
}

/// As [`grouping`], for the cells of `width` columns, row by row.
pub fn pooled<'a>(
    name: &str,
    cells: impl Iterator<Item = Cell<'a>>,
    width: usize,
    levels: Option<&'a [String]>,
    notation: &Notation,
) -> Result<Grouping> {
    let mut coder = Coder::default();
    for level in levels.unwrap_or_default() {
        coder.code(Cell::Text(level));
    }
    let codes = cells.map(|cell| coder.code(cell)).collect();
    let mut grouping = Grouping::from_codes(codes, coder.labels)?;
    // Each of the next steps copies the codes, so it is taken only where it changes something.
    if grouping.sizes().contains(&0) {
        grouping = grouping.without_unused();
    }
    let respelt = with_points(grouping.labels(), notation);
    if respelt != grouping.labels() {
        grouping = Grouping::from_codes(grouping.codes().to_vec(), respelt)?;
    }
    Ok(unified(grouping, width)?.named(name))
}

/// The `labels` from the earliest on, if all are dates of one kind.
pub fn in_order_of_time(labels: &[String]) -> Option<Vec<&String>> {
    let moment = Moment::of(labels.first()?)?;
    let mut dated: Vec<_> = labels.iter().map(|label| Some((moment.days(label)?, label))).collect::<Option<_>>()?;
    dated.sort_by(|a, b| a.0.total_cmp(&b.0));
    Some(dated.into_iter().map(|(_, label)| label).collect())
}

/// Gives each new label the next code.
#[derive(Default)]
struct Coder<'a> {
    labels: Vec<Cow<'a, str>>,
    by_label: HashMap<Cow<'a, str>, usize>,
    /// By the bits of a number, so that each is spelt only once.
    by_number: HashMap<u64, usize>,
    /// Rows are often sorted by group, and then most need no look-up.
    last: Option<(Cell<'a>, usize)>,
}

impl<'a> Coder<'a> {
    #[inline]
    fn code(&mut self, cell: Cell<'a>) -> usize {
        if let Some((_, code)) = self.last.filter(|&(last, _)| last == cell) {
            return code;
        }
        let mut by_label = || {
            *self.by_label.entry(cell.spelt()).or_insert_with_key(|label| {
                self.labels.push(label.clone());
                self.labels.len() - 1
            })
        };
        let code = match cell {
            Cell::Text(_) => by_label(),
            Cell::Number(number) => *self.by_number.entry(number.to_bits()).or_insert_with(by_label),
        };
        self.last = Some((cell, code));
        code
    }
}

/// `labels`, spelt with decimal points and plain minus signs if all are numbers, so that they sort as numbers.
pub(crate) fn with_points(labels: &[String], notation: &Notation) -> Vec<String> {
    let labels = || labels.iter().map(String::as_str);
    if !labels().any(|label| label.contains([',', '\u{2212}'])) {
        return labels().map(str::to_owned).collect();
    }
    let notation = notation.learnt_from(labels().take(SAMPLE_LABELS));
    let marks: &[char] = if notation.mark() == Mark::Comma { &[','] } else { &[] };
    let respelt = |label: &str| label.replace(marks, ".").replace('\u{2212}', "-");
    let is_number = |label| notation.number(Cell::Text(label)).is_ok_and(|number| respelt(label).parse() == Ok(number));
    if labels().all(is_number) { labels().map(respelt).collect() } else { labels().map(str::to_owned).collect() }
}
