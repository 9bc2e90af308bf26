//! Labels of groups, rows and samples.

use std::collections::HashMap;

use permstat::{Error, Grouping, Result};

use super::header::{folded, nearest};
use super::totals::is_total;
use super::{Mark, Notation, Remarks, quoted};

/// Codes `cells` in order of first appearance. If all are numbers with decimal commas, they get points.
pub fn grouping<'a>(name: &str, cells: impl Iterator<Item = &'a str>, notation: &Notation) -> Result<Grouping> {
    let (mut codes_of, mut labels) = (HashMap::new(), Vec::new());
    let mut last = None;
    let mut code_of = |cell: &'a str| match last {
        Some((label, code)) if label == cell => code,
        _ => {
            let code = *codes_of.entry(cell).or_insert_with(|| {
                labels.push(cell);
                labels.len() - 1
            });
            last = Some((cell, code));
            code
        }
    };
    let codes = cells.map(&mut code_of).collect();
    Ok(Grouping::from_codes(codes, with_points(&labels, notation))?.named(name))
}

/// `labels`, spelt with decimal points and plain minus signs if all are numbers, so that they sort as numbers.
pub fn with_points(labels: &[&str], notation: &Notation) -> Vec<String> {
    let notation = notation.learnt_from(labels.iter().copied().take(1000));
    let marks: &[char] = if notation.mark() == Mark::Comma { &[','] } else { &[] };
    let respelt = |label: &&str| label.replace(marks, ".").replace('\u{2212}', "-");
    let is_number = |label: &&str| notation.number(label).is_ok_and(|number| respelt(label).parse() == Ok(number));
    if labels.iter().all(is_number) {
        labels.iter().map(respelt).collect()
    } else {
        labels.iter().map(|&label| label.to_owned()).collect()
    }
}

/// Warns of labels that are probably not meant as groups of their own. A table finds its totals itself.
pub fn review(grouping: &Grouping, is_for_table: bool, remarks: &Remarks) {
    let name = quoted(grouping.name());
    let mut seen = HashMap::new();
    for (label, &size) in grouping.labels().iter().zip(grouping.sizes()).take(100_000) {
        let key = label.parse::<f64>().ok().filter(|number| number.abs() < 1e15);
        let key = key.map_or_else(
            || folded(label).trim_end_matches(['.', ',', ';']).replace([' ', '_'], ""),
            |number| number.to_string(),
        );
        if let Some(other) = seen.insert(key, label) {
            let (one, other) = (quoted(other), quoted(label));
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
    let (mut exact, mut loose) = (HashMap::new(), HashMap::new());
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
