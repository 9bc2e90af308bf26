//! Text that looks measured, and so is hardly meant as categories.

use crate::dates::looks_like_date;
use crate::notation::looks_numeric;

/// So many labels are looked at.
const SAMPLE_LABELS: usize = 1000;

/// Units that are written right after their numbers. Other letters there are as often part of a name: `2b`, `3rd`.
const UNITS: [&str; 30] = [
    "kg", "g", "mg", "ug", "µg", "ng", "lb", "lbs", "oz", "km", "m", "cm", "mm", "nm", "in", "ft", "l", "ml", "mL",
    "s", "ms", "min", "h", "hr", "yr", "yrs", "mmHg", "kcal", "ppm", "Hz",
];

/// Whether most of the distinct `labels` are amounts such as `11%` or `12 kg`, or dates.
pub fn look_measured(labels: &[String]) -> bool {
    let labels = &labels[..labels.len().min(SAMPLE_LABELS)];
    let units: Vec<Option<&str>> = labels.iter().map(|label| unit_of(label)).collect();
    // Any word is a unit if all labels have it after a space. In `1 male` and `2 female` it is not.
    let is_shared = |unit: &str| unit.starts_with(' ') && units.iter().all(|&other| other == Some(unit));
    let is_known = |unit: &str| UNITS.contains(&unit) || !unit.starts_with(char::is_alphabetic) || unit.contains('/');
    let is_amount = |unit: &str| is_known(unit.trim_start()) || is_shared(unit);
    let is_measured = |(label, unit): &(&String, &Option<&str>)| unit.is_some_and(is_amount) || looks_like_date(label);
    2 * labels.iter().zip(&units).filter(is_measured).count() > labels.len()
}

/// Whether all `labels` are seasons such as `2009-10`, which would also read as months of a year.
pub fn are_seasons(labels: &[String]) -> bool {
    let years = |label: &str| {
        label.split_once('-').and_then(|(first, next)| first.parse::<u16>().ok().zip(next.parse::<u16>().ok()))
    };
    labels.iter().all(|label| years(label).is_some_and(|(first, next)| (first % 100 + 1) % 100 == next))
}

/// What follows the number in `label`, with any space before it. It may be empty after a currency.
fn unit_of(label: &str) -> Option<&str> {
    let amount = label.trim_start_matches(['$', '€', '£', '¥', '₹', '~', ' ']);
    let is_numeral = |c: char| c.is_ascii_digit() || matches!(c, '.' | ',' | '-' | '+' | '\u{2212}');
    let (number, unit) = amount.split_at(amount.find(|c| !is_numeral(c)).unwrap_or(amount.len()));
    // The last digit of a unit may be a power, as in `kg/m2`.
    let has_second_number = unit.trim_end_matches(['2', '3']).contains(|c: char| c.is_ascii_digit());
    // In `1. male`, `2) female` and `3 = other` the number is a code.
    let is_code = number.ends_with('.') || unit.trim_start().starts_with([')', '=', ':', '-', '(', '_']);
    (looks_numeric(number) && !has_second_number && !is_code).then_some(unit)
}
