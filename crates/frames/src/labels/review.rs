//! Labels that are probably not meant as groups of their own.

use std::collections::HashMap;

use permstat_core::Grouping;

use super::number_of;
use crate::advice::is_usual_code;
use crate::header::folded;
use crate::table::is_total;
use crate::{Remarks, quoted};

/// So many labels are reviewed. A column with more is no grouping that someone typed.
const MOST_REVIEWED: usize = 100_000;

/// Warns of labels that look like others, or like totals or missing values. A table finds its totals itself.
/// Returns whether two looked alike.
pub fn review(grouping: &Grouping, is_for_table: bool, remarks: &Remarks) -> bool {
    let name = quoted(grouping.name());
    let mut seen = HashMap::new();
    for (label, &size) in grouping.labels().iter().zip(grouping.sizes()).take(MOST_REVIEWED) {
        if let Some(other) = seen.insert(likeness(label), label) {
            remarks.warn(look_alike(other, label, grouping));
        }
        let is_margin = (size == 1 && is_total(label)) || (!is_for_table && folded(label) == "total");
        let is_stray = is_margin || (size == 1 && label == grouping.name());
        if is_stray || is_usual_code(label) {
            let label = quoted(label);
            remarks.warn(format!("{label} in column {name} counts as a label; --missing {label} leaves its rows out"));
        }
    }
    seen.len() < grouping.count().min(MOST_REVIEWED)
}

/// Warns of a label that looks like one that `is_listed` in a condition, and so was probably meant too.
pub(crate) fn review_choice(grouping: &Grouping, is_listed: &[bool], remarks: &Remarks) {
    let labels =
        |wanted: bool| grouping.labels().iter().zip(is_listed).filter(move |&(_, &is_listed)| is_listed == wanted);
    let listed: HashMap<String, &String> = labels(true).map(|(label, _)| (likeness(label), label)).collect();
    for (label, _) in labels(false).take(MOST_REVIEWED) {
        if let Some(other) = listed.get(&likeness(label)) {
            remarks.warn(look_alike(other, label, grouping));
        }
    }
}

/// What is left of a label without the differences that a slip of the hand makes.
fn likeness(label: &str) -> String {
    let of_text = || folded(label).trim_end_matches(['.', ',', ';']).replace([' ', '_'], "");
    number_of(label).map_or_else(of_text, |number| number.to_string())
}

fn look_alike(one: &str, other: &str, grouping: &Grouping) -> String {
    let name = quoted(grouping.name());
    format!("{} and {} in column {name} look alike, but count as different labels", quoted(one), quoted(other))
}
