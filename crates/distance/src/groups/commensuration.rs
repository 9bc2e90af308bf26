//! Putting responses in different units on one scale.

use std::borrow::Cow;

use permstat_core::{Error, Grouping, Limits, Result};

use super::sums::Sums;
use crate::Distances;
use crate::algebra::{dot, eigenpairs};
use crate::distances::standardized;

/// An eigenvalue of the correlation matrix below this is taken as 0.
const SINGULAR: f64 = 1e-11;

/// How the responses are rescaled before their Euclidean distances are taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Commensuration {
    /// Not at all.
    #[default]
    None,
    /// Each is divided by (Σ |yᵢ − yⱼ|ᵛ)^(1/v) over all pairs, v being the exponent. Constant ones are left out.
    Euclidean,
    /// The distances become those of Mahalanobis, by a generalized inverse of the covariance of all observations.
    Hotelling,
}

permstat_core::named!(Commensuration, "commensurate", {
    None => "none",
    Euclidean => "euclidean",
    Hotelling => "hotelling",
});

impl Commensuration {
    pub(super) fn apply<'a>(
        self,
        distances: &'a Distances<'a>,
        exponent: f64,
        limits: &Limits,
    ) -> Result<Cow<'a, Distances<'a>>> {
        if self == Self::None {
            return Ok(Cow::Borrowed(distances));
        }
        let (columns, _) = distances
            .coordinates()
            .ok_or_else(|| Error::setting("commensurate", "applies only to the Euclidean distances of variables"))?;
        let varying: Vec<Vec<f64>> = columns.iter().filter_map(|column| unit_range(column)).collect();
        if varying.is_empty() {
            return Ok(Cow::Borrowed(distances));
        }
        let rescaled = match self {
            Self::Hotelling => whitened(&varying, limits)?,
            _ => varying.iter().map(|column| over_spread(column, exponent, limits)).collect::<Result<_>>()?,
        };
        Ok(Cow::Owned(Distances::from_coordinates(rescaled, 1.0).named(distances.name())))
    }
}

/// A column that has 0 among its values, scaled to the largest, unless it is constant.
fn unit_range(column: &[f64]) -> Option<Vec<f64>> {
    let largest = column.iter().fold(0.0, |largest, value| value.abs().max(largest));
    (largest > 0.0).then(|| column.iter().map(|value| value / largest).collect())
}

fn over_spread(column: &[f64], exponent: f64, limits: &Limits) -> Result<Vec<f64>> {
    let distances = Distances::from_values(column)?;
    let side = distances.raised_to(exponent)?;
    let total = Sums::new(&side, &Grouping::from_sizes(&[column.len()]), limits)?.total * side.unit();
    let spread = total.powf(exponent.recip());
    if !spread.is_normal() {
        return Err(Error::setting("exponent", "is too small to commensurate by"));
    }
    Ok(column.iter().map(|value| value / spread).collect())
}

/// The principal components, each with variance 1.
fn whitened(columns: &[Vec<f64>], limits: &Limits) -> Result<Vec<Vec<f64>>> {
    let n = columns[0].len();
    let count = columns.len();
    let columns: Vec<Vec<f64>> = columns.iter().map(|column| standardized(column)).collect();
    let axes = eigenpairs(count, &|r, s| dot(&columns[r], &columns[s]) / (n - 1) as f64, limits)?;
    let component = |(variance, axis): &(f64, Vec<f64>)| {
        let scale = variance.sqrt().recip();
        (0..n)
            .map(|i| scale * columns.iter().zip(axis).map(|(column, weight)| column[i] * weight).sum::<f64>())
            .collect()
    };
    Ok(axes.iter().filter(|(variance, _)| *variance > SINGULAR).map(component).collect())
}
