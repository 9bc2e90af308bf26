//! What the tests of an order ask of their data, and how they say their alternatives.

use permstat_core::{Alternative, Groups, Result};

/// The data turned so that the alternative is a peak: a valley of y is a peak of −y.
pub(super) fn facing_up(groups: &Groups, alternative: Alternative) -> Result<Groups<'static>> {
    let sign = if alternative == Alternative::Less { -1.0 } else { 1.0 };
    groups.with_values(groups.values().iter().map(|value| sign * value).collect())
}

/// A monotone alternative in words.
pub(super) fn trend_claim(groups: &Groups, alternative: Alternative) -> String {
    let change = alternative.choose("increases or decreases", "increases", "decreases");
    format!("{} {change} along {}", groups.name(), order(groups))
}

/// An umbrella or a valley in words, with its turning point if that is given.
pub(super) fn umbrella_claim(groups: &Groups, peak: Option<&str>, alternative: Alternative) -> String {
    let shape = alternative.choose("a peak or a valley", "a peak", "a valley");
    format!("{} has {shape} at {} along {}", groups.name(), peak.unwrap_or("some group"), order(groups))
}

/// The labels in order, or the ends of a long list.
pub(super) fn order(groups: &Groups) -> String {
    match groups.labels() {
        [first, second, between @ .., last] if between.len() > 5 => {
            format!("{first}, {second}, …, {last}")
        }
        labels => labels.join(", "),
    }
}

/// The labels of the groups with these codes, joined by commas.
pub(super) fn labels_of(groups: &Groups, codes: impl Iterator<Item = usize>) -> String {
    codes.map(|code| groups.labels()[code].as_str()).collect::<Vec<_>>().join(",")
}
