//! Tukey's biweight, and the fits that reweight by it.

use permstat_core::{Limits, describe};

use crate::matrix::{Matrix, least_squares};
use crate::solve::TASK;
use crate::solve::trimmed::{Line, Model};
use crate::{Error, Result};

/// With this constant the S scale breaks down at a quarter, and its χ has this mean under the normal law.
pub(super) const S_ESTIMATE: Biweight = Biweight(2.9366);
const NORMAL_MEAN: f64 = 0.250_049_26;

const MOST_STEPS: usize = 5000;

/// The biweight with its constant k.
#[derive(Debug, Clone, Copy)]
pub(super) struct Biweight(pub(super) f64);

impl Biweight {
    /// 1 − u²/k², or 0 beyond k.
    fn room(self, u: f64) -> f64 {
        (1.0 - (u / self.0).powi(2)).max(0.0)
    }

    /// Reweights until the fit moves by less than `tolerance` of the scale. It gives the last scale, and whether that
    /// happened within so many `steps`.
    pub(super) fn reweight(
        self,
        data: &Matrix,
        line: &mut Line,
        scale_of: impl Fn(&[f64]) -> f64,
        (tolerance, steps): (f64, usize),
        limits: &Limits,
    ) -> Result<Option<(f64, bool)>> {
        let x = data.columns(0, data.ncols() - 1).into_owned();
        let y = data.columns(data.ncols() - 1, 1).into_owned();
        let largest = y.amax();
        let mut residuals = line.residuals(data);
        for _ in 0..steps {
            limits.poll(TASK)?;
            let scale = scale_of(&residuals);
            if scale <= 1e-12 * largest {
                return Ok(Some((0.0, true)));
            }
            let weights: Vec<f64> = residuals.iter().map(|residual| self.room(residual / scale).powi(2)).collect();
            let Some(coefficients) = least_squares(&x, &y, &weights) else { return Ok(None) };
            line.0 = coefficients;
            let before = std::mem::replace(&mut residuals, line.residuals(data));
            if before
                .iter()
                .zip(&residuals)
                .all(|(before, after)| (before - after).abs() <= tolerance * scale + 1e-14 * before.abs().max(largest))
            {
                return Ok(Some((scale_of(&residuals), true)));
            }
        }
        Ok(Some((scale_of(&residuals), false)))
    }

    /// Reweights to convergence, and gives the scale.
    pub(super) fn converge(
        self,
        data: &Matrix,
        line: &mut Line,
        scale_of: impl Fn(&[f64]) -> f64,
        limits: &Limits,
    ) -> Result<f64> {
        match self.reweight(data, line, scale_of, (1e-10, MOST_STEPS), limits)? {
            Some((scale, true)) => Ok(scale),
            Some((_, false)) => Err(Error::not_converged("reweighting", MOST_STEPS)),
            None => Err(Error::data("the rows that keep a weight do not determine the coefficients")),
        }
    }

    /// The factor that turns (Z′Z)⁻¹ into the covariance of the coefficients.
    pub(super) fn variance(self, residuals: &[f64], scale: f64, df: f64) -> f64 {
        let standardized = || residuals.iter().map(|residual| residual / scale);
        let squares: f64 = standardized().map(|u| (u * self.room(u).powi(2)).powi(2)).sum();
        let slope =
            standardized().map(|u| self.room(u) * (5.0 * self.room(u) - 4.0)).sum::<f64>() / residuals.len() as f64;
        if scale > 0.0 { scale * scale * squares / df / (slope * slope) } else { 0.0 }
    }
}

/// The s with Σ χ(e/s) = (n − `parameters`) times its normal mean; 0 if too many residuals are.
pub(super) fn s_scale(residuals: &[f64], parameters: usize) -> f64 {
    let target = (residuals.len() - parameters) as f64 * NORMAL_MEAN;
    let excess = |ln_scale: f64| {
        residuals.iter().map(|residual| 1.0 - S_ESTIMATE.room(residual * (-ln_scale).exp()).powi(3)).sum::<f64>()
            - target
    };
    let largest = residuals.iter().fold(0.0, |largest, residual| residual.abs().max(largest));
    let near = describe::mad(residuals).ln();
    let root = permstat_moments::find_root(excess, near - 1.0, near + 1.0)
        .or_else(|| permstat_moments::find_root(excess, largest.ln() - 200.0, largest.ln() + 10.0));
    root.map_or(0.0, f64::exp)
}

/// A line that is judged by the S scale of its residuals.
#[derive(Clone)]
pub(super) struct SLine(pub(super) Line);

impl Model for SLine {
    fn of(data: &Matrix, rows: &[usize]) -> Option<Self> {
        Line::of(data, rows).map(Self)
    }

    fn improved(mut self, data: &Matrix, _: f64, limits: &Limits) -> Result<Option<(f64, Self)>> {
        let scale_of = |residuals: &[f64]| s_scale(residuals, data.ncols() - 1);
        Ok(S_ESTIMATE.reweight(data, &mut self.0, scale_of, (1e-3, 15), limits)?.map(|(scale, _)| (scale, self)))
    }
}
