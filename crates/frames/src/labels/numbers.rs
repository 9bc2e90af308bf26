//! Numbers as labels. `1.0` is `1`, but identifiers such as `01` and `1`, or `1.1` and `1.10`, may name different things.

use std::collections::HashMap;

use permstat_core::{Grouping, Result};

/// From here on, two whole numbers may be one double.
const LARGEST: f64 = 9e15;

/// The number that a label spells with a decimal point, unless it is too long to be told from others.
pub fn number_of(label: &str) -> Option<f64> {
    let number = label.parse().ok().or_else(|| format!("-{}", label.strip_prefix('\u{2212}')?).parse().ok());
    // Adding 0 turns -0 into 0.
    number.filter(|number: &f64| number.abs() < LARGEST).map(|number| number + 0.0)
}

/// What `TRUE` or `FALSE` says, in any case.
pub fn truth_of(label: &str) -> Option<bool> {
    [false, true].into_iter().find(|&truth| label.eq_ignore_ascii_case(if truth { "true" } else { "false" }))
}

/// Whether `label` has zeros before its first digit, as `007` has.
pub(crate) fn is_padded(label: &str) -> bool {
    matches!(label.as_bytes(), [b'0', b'0'..=b'9', ..])
}

/// Whether a number is spelt as no program would spell it unasked, so that the spelling may matter: `01`, `1.10`, `1E3`.
fn is_identifier(label: &str) -> bool {
    let fraction = label.split_once('.').map_or("", |(_, fraction)| fraction);
    match label.split_once(['e', 'E']) {
        Some((_, exponent)) => !exponent.starts_with(['+', '-']),
        None => is_padded(label) || (fraction.ends_with('0') && !fraction.trim_matches('0').is_empty()),
    }
}

/// Joins the labels that are one number, under its shortest spelling. The observations are the cells of `width` columns,
/// row by row, and an [identifier](is_identifier) stays apart if one column also has its number in another spelling.
pub(super) fn unified(grouping: Grouping, width: usize) -> Result<Grouping> {
    let labels = grouping.labels();
    let is_plain = |label: &String| label.bytes().all(|byte| byte.is_ascii_digit()) && !is_padded(label);
    // One rater's TRUE is another's 1.
    let value_of = |label: &str| number_of(label).or_else(|| truth_of(label).filter(|_| width > 1).map(f64::from));
    if labels.iter().all(|label| is_plain(label) || value_of(label).is_none()) {
        return Ok(grouping);
    }

    // For each label, the first with its number, and the first that it cannot be told from.
    let mut by_number = HashMap::new();
    let mut by_spelling = HashMap::new();
    let mut equals = Vec::new();
    let mut twins = Vec::new();
    for (code, label) in labels.iter().enumerate() {
        let number = value_of(label).map(f64::to_bits);
        equals.push(number.map_or(code, |number| *by_number.entry(number).or_insert(code)));
        let number = number.filter(|_| !is_identifier(label) && truth_of(label).is_none());
        twins.push(number.map_or(code, |number| *by_spelling.entry(number).or_insert(code)));
    }
    if equals.iter().copied().eq(0..labels.len()) {
        return Ok(grouping);
    }

    let mut in_column = HashMap::new();
    let mut is_split = vec![false; labels.len()];
    for (cell, &code) in grouping.codes().iter().enumerate() {
        let seen = *in_column.entry((cell % width, equals[code])).or_insert(twins[code]);
        is_split[equals[code]] |= seen != twins[code];
    }
    let target = |code: usize| if is_split[equals[code]] { twins[code] } else { equals[code] };
    let mut spellings: Vec<&String> = labels.iter().collect();
    for (code, label) in labels.iter().enumerate() {
        if label.len() < spellings[target(code)].len() {
            spellings[target(code)] = label;
        }
    }
    Ok(Grouping::from_codes(grouping.codes().iter().map(|&code| target(code)).collect(), spellings)?.without_unused())
}
