//! The least sum of the lengths of residual vectors. For weights, multiply the rows by them.

use permstat_core::Limits;

use super::l1;
use crate::matrix::{Matrix, column, least_squares, weighted};
use crate::solve::TASK;
use crate::{Error, Result};

const MOST_STEPS: usize = 200;

/// The coefficients B that minimise Σ ‖y − B′x‖, a column for each response.
///
/// Several responses take Newton steps on Σ √(‖e‖² + ε²) while ε falls, as minima often have residuals of length 0.
pub(crate) fn fit(x: &Matrix, y: &Matrix, limits: &Limits) -> Result<Matrix> {
    if y.ncols() == 1 {
        return l1::fit(x, y.as_slice(), limits).map(|coefficients| column(coefficients.as_slice()));
    }
    let mut coefficients = least_squares(x, y, &vec![1.0; x.nrows()])
        .ok_or_else(|| Error::data("the weighted predictors are collinear"))?;
    let size = total_length(&(y - x * &coefficients)) / x.nrows() as f64;
    // ε falls from a tenth of the mean length by factors of 100, until it is lost in the rounding of y. Each stage
    // starts from the minimum of the last.
    for softness in (0..6).map(|stage| 0.1 * size * 0.01f64.powi(stage)).filter(|&softness| softness > 1e-15 * y.amax())
    {
        let objective = |coefficients: &Matrix| soft_lengths(&(y - x * coefficients), softness).iter().sum::<f64>();
        for steps in 0.. {
            limits.poll(TASK)?;
            let Some((step, decrement)) = newton_step(x, &(y - x * &coefficients), softness) else {
                break;
            };
            let before = objective(&coefficients);
            // Armijo's rule: halve the step until it gains a tenth of what its slope promises, but for rounding.
            let mut accepted = None;
            for share in (0..50).map(|halvings| 0.5f64.powi(halvings)) {
                limits.poll(TASK)?;
                let after = objective(&(&coefficients + &step * share));
                if after <= before * (1.0 + 1e-15) - 0.1 * share * decrement {
                    accepted = Some((share, after));
                    break;
                }
            }
            let Some((share, after)) = accepted else { break };
            coefficients += step * share;
            // In a long sum, rounding hides a gain before the decrement is small.
            let is_stalled = share < 1.0 && before - after <= 1e-15 * before;
            if is_stalled || decrement < (1e-4 * softness).max(1e-15 * before) {
                break;
            } else if steps == MOST_STEPS {
                return Err(Error::not_converged("the multivariate L1 fit", MOST_STEPS));
            }
        }
    }
    Ok(coefficients)
}

/// The steps that a fit takes.
pub(crate) fn work(x: &Matrix, responses: usize) -> f64 {
    if responses == 1 {
        l1::work(x.shape())
    } else {
        40.0 * (3000.0 + (x.nrows() * (30 + (x.ncols() * responses).pow(2))) as f64)
    }
}

pub(crate) fn total_length(residuals: &Matrix) -> f64 {
    soft_lengths(residuals, 0.0).iter().sum()
}

fn soft_lengths(residuals: &Matrix, softness: f64) -> Vec<f64> {
    residuals.row_iter().map(|row| (row.norm_squared() + softness * softness).sqrt()).collect()
}

/// The Hessian of the sum of the `lengths` in the coefficients, those of one response after another.
pub(crate) fn hessian(x: &Matrix, residuals: &Matrix, lengths: &[f64]) -> Matrix {
    let width = x.ncols();
    let responses = residuals.ncols();
    let mut hessian = Matrix::zeros(width * responses, width * responses);
    for (a, b) in (0..responses).flat_map(|a| (0..=a).map(move |b| (a, b))) {
        let curvature = |(row, &length): (usize, &f64)| {
            (f64::from(a == b) - residuals[(row, a)] * residuals[(row, b)] / (length * length)) / length
        };
        let block = weighted(x, &lengths.iter().enumerate().map(curvature).collect::<Vec<f64>>()).tr_mul(x);
        hessian.view_mut((a * width, b * width), (width, width)).copy_from(&block);
        hessian.view_mut((b * width, a * width), (width, width)).copy_from(&block);
    }
    hessian
}

/// The step, and twice the gain that it promises.
fn newton_step(x: &Matrix, residuals: &Matrix, softness: f64) -> Option<(Matrix, f64)> {
    let lengths = soft_lengths(residuals, softness);
    let descent = x.tr_mul(&weighted(residuals, &lengths.iter().map(|length| length.recip()).collect::<Vec<f64>>()));
    let mut hessian = hessian(x, residuals, &lengths);
    // A slightly heavier diagonal keeps rounding from making the matrix indefinite.
    hessian.set_diagonal(&(hessian.diagonal() * (1.0 + 1e-14)));
    let step = Matrix::from_column_slice(
        descent.nrows(),
        descent.ncols(),
        hessian.cholesky()?.solve(&column(descent.as_slice())).as_slice(),
    );
    let decrement = step.dot(&descent);
    Some((step, decrement))
}
