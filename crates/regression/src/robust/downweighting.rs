//! Weights against points of high leverage.

use permstat_core::{Limits, describe};
use permstat_moments::{ChiSquare, Law};

use crate::matrix::Matrix;
use crate::solve::trimmed::robust_distances;
use crate::{Error, Result};

/// How a fit discounts observations whose predictors are outlying. Each procedure says which it offers.
///
/// The robust distances come from the minimum covariance determinant, which needs continuous predictors.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Downweighting {
    /// Not at all.
    #[default]
    None,
    /// By min(1, χ²(0.95)/d²), d being the robust distance of the predictors.
    Mallows,
    /// By that, but only if the residual is outlying too.
    Schweppe,
    /// By the product of leverage and a high-breakdown residual (Chang et al. 1999).
    HighBreakdown,
    /// By the reciprocal of the length of the predictors, or of their difference.
    Theil,
}

permstat_core::named!(Downweighting, "weights", {
    None => "none",
    Mallows => "mallows",
    Schweppe => "schweppe",
    HighBreakdown => "hbr",
    Theil => "theil",
});

impl Downweighting {
    pub(crate) fn not_offered() -> Error {
        Error::setting("weights", "this choice is not offered for this fit")
    }
}

pub(crate) fn mallows_weights(points: &Matrix, limits: &Limits) -> Result<Vec<f64>> {
    let cutoff = ChiSquare::new(points.ncols() as f64)?.quantile(0.95);
    Ok(robust_distances(points, limits)?.iter().map(|distance| (cutoff / distance).min(1.0)).collect())
}

/// The `mallows` weight of each row whose residuals are outlying, and 1 for the others.
pub(crate) fn schweppe_weights(mallows: &[f64], residuals: &Matrix, limits: &Limits) -> Result<Vec<f64>> {
    Ok(mallows_weights(residuals, limits)?
        .iter()
        .zip(mallows)
        .map(|(&of_residual, &weight)| if of_residual < 1.0 { weight } else { 1.0 })
        .collect())
}

pub(crate) fn high_breakdown_cutoff(outlyingness: &[f64]) -> f64 {
    describe::median(outlyingness) + 3.0 * describe::mad(outlyingness)
}
