//! The Wilcoxon fit with weights on the pairs: the GR and HBR estimates.

use permstat_core::{Limits, describe};

use super::{Dispersion, RankFit};
use crate::design::Design;
use crate::matrix::{Matrix, Vector, column, cost_of_pairs, differences, pairs, try_inverse};
use crate::robust::{high_breakdown_cutoff, mallows_weights};
use crate::solve::l1;
use crate::solve::trimmed::{beside, least_trimmed_squares};
use crate::{Downweighting, Error, Result};

/// The fit, with the weighted sum of the absolute differences as its dispersion, and the covariance of its coordinates
/// (Chang et al. 1999).
pub(super) fn fit(
    design: &Design,
    y: &[f64],
    weights: Downweighting,
    dispersion: &Dispersion,
    limits: &Limits,
) -> Result<(RankFit, Option<Matrix>)> {
    let basis = &design.basis;
    let n = y.len() as f64;
    limits.admit("fitting all weighted pairs", cost_of_pairs(y.len(), design.slopes()))?;
    let pairs = weighted_pairs(design, y, weights, limits)?;
    let x_steps = differences(basis, &pairs);
    let y_steps = differences(&column(y), &pairs);
    let slopes = l1::fit(&x_steps, y_steps.as_slice(), limits)?;
    let total = (Vector::from_column_slice(y_steps.as_slice()) - &x_steps * &slopes).lp_norm(1);
    let fit = RankFit { dispersion: total, ..RankFit::at(slopes, dispersion, basis, y)? };

    let mut curvature = Matrix::zeros(design.slopes(), design.slopes());
    let mut pulls = Matrix::zeros(y.len(), design.slopes());
    for (&(earlier, later, weight), step) in pairs.iter().zip(x_steps.row_iter()) {
        curvature += step.tr_mul(&step) / weight;
        pulls.set_row(earlier, &(pulls.row(earlier) + step));
        pulls.set_row(later, &(pulls.row(later) - step));
    }
    let ranks = fit.residuals.ranking.midranks();
    let terms = pulls.map_with_location(|row, _, pull| (1.0 - 2.0 * ranks[row] / n) * pull / n);
    let means = terms.row_mean();
    let centered = terms.map_with_location(|_, slope, term| term - means[slope]);
    let bread = try_inverse(&curvature).map(|inverse| inverse * (n * n * 12f64.sqrt() * fit.tau));
    let covariance =
        bread.and_then(|bread| fit.covariance(&bread * centered.tr_mul(&centered) * &bread / ((n - 1.0) * 4.0 * n)));
    Ok((fit, covariance))
}

fn weighted_pairs(
    design: &Design,
    y: &[f64],
    weights: Downweighting,
    limits: &Limits,
) -> Result<Vec<(usize, usize, f64)>> {
    let mallows = mallows_weights(&design.centered(), limits)?;
    match weights {
        Downweighting::Mallows => Ok(pairs(y.len(), |i, j| mallows[i] * mallows[j])),
        Downweighting::HighBreakdown => {
            let full = design.full();
            let residuals = least_trimmed_squares(&full, y, (y.len() + design.slopes() + 2) / 2, limits)?
                .residuals(&beside(&full, y));
            let scale = describe::mad(&residuals);
            if scale <= super::tie_tolerance(y) {
                return Err(Error::data(
                    "half the rows are fitted exactly, so the high-breakdown weights are undefined",
                ));
            }
            let outlyingness: Vec<f64> =
                residuals.iter().zip(&mallows).map(|(residual, weight)| residual / (scale * weight)).collect();
            let cutoff = high_breakdown_cutoff(&outlyingness).powi(2);
            Ok(pairs(y.len(), |i, j| (cutoff / (outlyingness[i] * outlyingness[j]).abs()).min(1.0)))
        }
        _ => Err(Downweighting::not_offered()),
    }
}
