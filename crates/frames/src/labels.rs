//! Labels of groups, rows and samples.

use std::borrow::Cow;
use std::collections::HashMap;

use permstat_core::{Error, Grouping, Result};

use crate::header::{folded, nearest};
use crate::table::is_total;
use crate::{Cell, Mark, Notation, Remarks, quoted};

/// The decimal mark of labels is told from this many of them.
const SAMPLE_LABELS: usize = 1000;

/// So many labels are reviewed. A column with more is no grouping that someone typed.
const MOST_REVIEWED: usize = 100_000;

/// Codes `cells` in the order of their `levels`, or else of first appearance. If all are numbers with decimal commas,
/// they get points.
pub fn grouping<'a>(
    name: &str,
    cells: impl Iterator<Item = Cell<'a>>,
    levels: Option<&'a [String]>,
    notation: &Notation,
) -> Result<Grouping> {
    let mut coder = Coder::default();
    for level in levels.unwrap_or_default() {
        coder.code(Cell::Text(level));
    }
    let codes = cells.map(|cell| coder.code(cell)).collect();
    let mut grouping = Grouping::from_codes(codes, coder.labels)?;
    // Each of the next two steps copies the codes, so it is taken only where it changes something.
    if grouping.sizes().contains(&0) {
        grouping = grouping.without_unused();
    }
    let respelt = with_points(grouping.labels(), notation);
    if respelt != grouping.labels() {
        grouping = Grouping::from_codes(grouping.codes().to_vec(), respelt)?;
    }
    Ok(grouping.named(name))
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
    let notation = notation.learnt_from(labels().take(SAMPLE_LABELS));
    let marks: &[char] = if notation.mark() == Mark::Comma { &[','] } else { &[] };
    let respelt = |label: &str| label.replace(marks, ".").replace('\u{2212}', "-");
    let is_number = |label| notation.number(Cell::Text(label)).is_ok_and(|number| respelt(label).parse() == Ok(number));
    if labels().all(is_number) { labels().map(respelt).collect() } else { labels().map(str::to_owned).collect() }
}

/// Warns of labels that are probably not meant as groups of their own. A table finds its totals itself.
pub fn review(grouping: &Grouping, is_for_table: bool, remarks: &Remarks) {
    let name = quoted(grouping.name());
    let mut seen = HashMap::new();
    for (label, &size) in grouping.labels().iter().zip(grouping.sizes()).take(MOST_REVIEWED) {
        let key = label.parse::<f64>().ok().filter(|number| number.abs() < 1e15);
        let key = key.map_or_else(
            || folded(label).trim_end_matches(['.', ',', ';']).replace([' ', '_'], ""),
            |number| number.to_string(),
        );
        if let Some(other) = seen.insert(key, label) {
            let one = quoted(other);
            let other = quoted(label);
            remarks.warn(format!("{one} and {other} in column {name} look alike, but count as different labels"));
        }
        let is_margin = (size == 1 && is_total(label)) || (!is_for_table && folded(label) == "total");
        let is_stray = is_margin || (size == 1 && label == grouping.name());
        if is_stray || matches!(folded(label).as_str(), "null" | "." | "?" | "na" | "n.a." | "n/a" | "<na>" | "\\n") {
            let label = quoted(label);
            remarks.warn(format!("{label} in column {name} counts as a label; --missing {label} leaves its rows out"));
        }
    }
}

/// Where each of `labels` stands among the `keys` of `file`. Case is ignored where no key matches exactly.
pub fn places(labels: &[String], keys: &[String], file: &str) -> Result<Vec<usize>> {
    let mut exact = HashMap::new();
    let mut loose = HashMap::new();
    for (place, key) in keys.iter().enumerate().filter(|(_, key)| !key.is_empty()) {
        if exact.insert(key.as_str(), place).is_some() {
            return Err(Error::data(format!("{file} has the label {} twice", quoted(key))));
        }
        loose.entry(syntactic(key)).and_modify(|only| *only = None).or_insert(Some(place));
    }
    let mut is_taken = vec![false; keys.len()];
    let place_of = |label: &String| {
        let found = exact.get(label.as_str()).copied().or_else(|| *loose.get(&syntactic(label))?);
        let Some(place) = found else {
            let near = nearest(label, keys.iter().map(String::as_str));
            let advice = near.map_or(String::new(), |near| format!("; the nearest is {}", quoted(near)));
            return Err(Error::data(format!("{file} has no row for {}{advice}", quoted(label))));
        };
        if std::mem::replace(&mut is_taken[place], true) {
            return Err(Error::data(format!("the label {} is matched to {file} twice", quoted(label))));
        }
        Ok(place)
    };
    labels.iter().map(place_of).collect()
}

/// A label without case, as R respells it in a header: `1` as `X1`, `site a` as `site.a`.
fn syntactic(label: &str) -> String {
    let prefix = if label.starts_with(|c: char| c.is_ascii_digit()) { "x" } else { "" };
    prefix.to_owned() + &folded(label).replace([' ', '-'], ".")
}
