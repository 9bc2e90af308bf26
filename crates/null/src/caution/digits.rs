//! Data whose last digits are an accident of how they were computed, and break ties that were meant.

use permstat_core::decimal::{self, Decimal};
use permstat_core::{Scaled, Variables};

use crate::Method;

/// A decimal of more digits than this is taken to be computed, not measured.
const LONG: u32 = 12;

/// An `f32` of at most so many digits is taken to be measured. About one computed `f32` in ten is as short.
const SHORT_SINGLE: u32 = 6;

/// A fraction is recognised if its numerator has at most so many digits, and its denominator is at most this.
const SHORT_NUMERATOR: f64 = 7.0;
const LARGEST_DENOMINATOR: u32 = 60;

/// It must be this close, relative to its size. That covers the 15 digits of a spreadsheet, and some cancellation.
const CLOSE: f64 = 1e-12;

/// The error may be at most this share of the range of the values.
const SHARE_OF_RANGE: f64 = 1e-8;

/// Only so many values are looked at.
const MOST_VALUES: usize = 1000;

/// From so many values on, long decimals may be too many to add exactly. They are then rounded, and compared with a slack
/// that covers a fraction cut off, though not the error of an `f32`.
const MAY_BE_ROUNDED: usize = 100;

/// Why some values have long decimals.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Origin {
    /// They were `f32`.
    Single,
    /// They are short decimals over this denominator, which is 1 if they only carry an error of rounding.
    Fraction(u32),
}

/// Warns where the `values` of the variable `name` look like widened `f32`s, or like fractions that were cut off. Their
/// differences are exact in the digits as they stand, so they miss ties that the true values have.
pub fn broken_ties(name: &str, values: &[f64]) -> Option<String> {
    origin(values).map(|(origin, example)| warning(name, origin, example))
}

/// As [`broken_ties`], for a test of sums. A tie between those matters only to a `method` that counts arrangements.
pub fn broken_sums(name: &str, values: &[f64], method: Method) -> Option<String> {
    let (origin, example) = matches!(method, Method::Exact | Method::Resample).then(|| origin(values))??;
    let is_rounded =
        || values.len() >= MAY_BE_ROUNDED && Scaled::shifted(values).is_ok_and(|scaled| !scaled.is_exact());
    (origin == Origin::Single || !is_rounded()).then(|| warning(name, origin, example))
}

/// As [`broken_sums`], for the first of several `responses` in which it is so.
pub fn broken_sums_in_any(responses: &Variables, method: Method) -> Option<String> {
    responses.columns().zip(responses.names()).find_map(|(values, name)| broken_sums(name, &values, method))
}

/// The origin that all the `values` fit, with the first long one.
fn origin(values: &[f64]) -> Option<(Origin, f64)> {
    let values = &values[..values.len().min(MOST_VALUES)];
    let example = *values.iter().find(|&&value| digits(value) > LONG)?;
    let is_single = |&value: &f64| {
        is_close(value, f64::from(value as f32)) && digits(decimal::widened(value as f32)) <= SHORT_SINGLE
    };
    if values.iter().all(is_single) {
        return Some((Origin::Single, example));
    }
    let range = values.iter().fold(0.0, |range, value| (value - example).abs().max(range));
    let is_denominator = |&by: &u32| values.iter().all(|&value| is_near_short(value * f64::from(by), range));
    (1..=LARGEST_DENOMINATOR).find(is_denominator).map(|by| (Origin::Fraction(by), example))
}

fn warning(name: &str, origin: Origin, example: f64) -> String {
    let (looks_like, remedy) = match origin {
        Origin::Single => {
            (format!("{} in single precision", example as f32), "round the values to their true digits".to_owned())
        }
        Origin::Fraction(1) => ("a short decimal with an error of rounding".to_owned(), "round the values".to_owned()),
        Origin::Fraction(by) => {
            ("a fraction that was cut off".to_owned(), format!("multiply the values by {by}, and round them"))
        }
    };
    format!(
        "{name} has values such as {example}, which looks like {looks_like}; sums and differences that should tie may \
         not, which can change the p-value; {remedy}"
    )
}

/// The significant digits of the shortest decimal.
fn digits(value: f64) -> u32 {
    let mut digits = Decimal::new(value).map_or(0, |decimal| decimal.digits().unsigned_abs() as u64);
    while digits > 0 && digits.is_multiple_of(10) {
        digits /= 10;
    }
    digits.checked_ilog10().map_or(0, |power| power + 1)
}

/// Whether `value` misses a short decimal by little beside its size, and beside the `range` of the data. Measurements at
/// a large offset do only the first.
fn is_near_short(value: f64, range: f64) -> bool {
    let scale = 10f64.powf(SHORT_NUMERATOR - 1.0 - value.abs().log10().floor());
    let short = (value * scale).round() / scale;
    value == 0.0 || (is_close(value, short) && (value - short).abs() <= SHARE_OF_RANGE * range)
}

fn is_close(value: f64, other: f64) -> bool {
    (value - other).abs() <= CLOSE * value.abs()
}
