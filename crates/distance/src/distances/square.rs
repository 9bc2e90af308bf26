//! The check of a matrix that the caller gives in full.

use std::fmt::Display;

use permstat_core::{Error, Result, check};

/// The share of its largest entry by which a matrix that a program wrote may be off. Distances that come from a root,
/// or from 1 less a correlation, keep only half the digits of a double near 0.
const ROUNDING: f64 = 1e-8;

/// Fails unless `values` are a finite, symmetric matrix with a row for each of the `labels`. Returns how far an
/// entry may be off by rounding.
pub(crate) fn check_square(values: &[f64], labels: &[impl Display]) -> Result<f64> {
    let n = labels.len();
    check::exactly(n.saturating_mul(n), &format!("entries in a matrix of {n} rows"), values.len())?;
    let place = |at: usize| format!("row '{}', column '{}' is {}", labels[at / n], labels[at % n], values[at]);
    if let Some(at) = values.iter().position(|value| !value.is_finite()) {
        return Err(Error::data(format!("the matrix must be finite, but {}", place(at))));
    }
    let slack = ROUNDING * values.iter().fold(0.0, |largest, value| value.abs().max(largest));
    let mut cells = (0..n).flat_map(|i| (0..i).map(move |j| (j * n + i, i * n + j)));
    match cells.find(|&(upper, lower)| (values[upper] - values[lower]).abs() > slack) {
        Some((upper, lower)) => {
            Err(Error::data(format!("the matrix is not symmetric: {}, but {}", place(upper), place(lower))))
        }
        None => Ok(slack),
    }
}

/// As [`check_square`], for distances, whose diagonal is 0.
pub(super) fn check_hollow_square(values: &[f64], labels: &[impl Display]) -> Result<f64> {
    let slack = check_square(values, labels)?;
    let diagonal = values.iter().step_by(labels.len() + 1);
    match labels.iter().zip(diagonal).find(|(_, value)| value.abs() > slack) {
        Some((label, value)) => {
            Err(Error::data(format!("the distance of '{label}' from itself is {value}, but must be 0")))
        }
        None => Ok(slack),
    }
}
