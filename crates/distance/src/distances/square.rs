//! The check of a matrix that the caller gives in full.

use std::fmt::Display;

use permstat_core::{Error, Result, Tolerance, check};

/// Fails unless `values` are a finite, symmetric matrix with a row for each of the `labels`.
pub(crate) fn check_square(values: &[f64], labels: &[impl Display]) -> Result<()> {
    let n = labels.len();
    check::exactly(n.saturating_mul(n), &format!("entries in a matrix of {n} rows"), values.len())?;
    let place = |at: usize| format!("row '{}', column '{}' is {}", labels[at / n], labels[at % n], values[at]);
    if let Some(at) = values.iter().position(|value| !value.is_finite()) {
        return Err(Error::data(format!("the matrix must be finite, but {}", place(at))));
    }
    // The two triangles of a matrix that a program wrote may differ by rounding.
    let slack = Tolerance::FORMULA.of(values.iter().fold(0.0, |largest, value| value.abs().max(largest)));
    let mut cells = (0..n).flat_map(|i| (0..i).map(move |j| (j * n + i, i * n + j)));
    match cells.find(|&(upper, lower)| (values[upper] - values[lower]).abs() > slack) {
        Some((upper, lower)) => {
            Err(Error::data(format!("the matrix is not symmetric: {}, but {}", place(upper), place(lower))))
        }
        None => Ok(()),
    }
}
