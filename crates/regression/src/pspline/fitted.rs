//! A model's solution for given penalties, with its degrees of freedom and the covariance of each smooth.

use permstat_core::Limits;

use super::Bands;
use super::lasso::{Lasso, Solution, UNDETERMINED};
use super::model::Model;
use crate::Result;
use crate::matrix::{Matrix, Vector, column, inverse, try_inverse};

/// With fewer residual degrees of freedom than this, the fit passes through the data and leaves no variance.
const LEAST_RESIDUAL_DF: f64 = 1e-6;

/// A model whose subjects' effects are eliminated, which leaves a lasso in the smooths' parameters.
#[derive(Debug)]
pub(super) struct Marginal<'a> {
    model: &'a Model<'a>,
    tau: f64,
    /// V⁻¹X, for the design X and the covariance V that the subjects' effects bring.
    adjusted: Matrix,
    lasso: Lasso<'a>,
}

impl<'a> Marginal<'a> {
    /// For the penalty `tau` on the subjects' effects.
    pub(super) fn new(model: &'a Model<'a>, tau: f64) -> Result<Self> {
        let adjusted = model.subjects.adjust(&model.design, tau)?;
        let all_rows: Vec<usize> = (0..model.y.len()).collect();
        let lasso = model.lasso(&adjusted, &all_rows);
        Ok(Self { model, tau, adjusted, lasso })
    }

    /// See [`Model::largest_lambdas`].
    pub(super) fn largest_lambdas(&self) -> Result<Vec<f64>> {
        self.model.largest_lambdas(&self.lasso)
    }

    /// See [`Model::choose_lambdas`].
    pub(super) fn choose_lambdas(&self, largest: &[f64], limits: &Limits) -> Result<Vec<f64>> {
        self.model.choose_lambdas(largest, &self.adjusted, self.tau, limits)
    }

    /// The fit with one of the `lambdas` for each smooth.
    pub(super) fn solve(self, lambdas: &[f64], limits: &Limits) -> Result<Fitted<'a>> {
        let model = self.model;
        let penalties = model.penalties(lambdas);
        let solution = self.lasso.solve(&penalties, limits)?;

        let with_effects = &model.y - column((&model.design * &solution.parameters).as_slice());
        let residuals = model.subjects.adjust(&with_effects, self.tau)?;
        let roughness = (&model.differences * &solution.parameters).component_mul(&solution.signs).dot(&penalties);
        // r′V⁻¹r is the sum of squares of the residuals together with the penalty on the subjects' effects.
        let loss = residuals.dot(&with_effects) / 2.0 + roughness;

        let ridge = model.differences.tr_mul(&(Matrix::from_diagonal(&penalties) * &model.differences));
        let (df, df_ridge) = self.degrees_of_freedom(&solution.signs, &ridge)?;
        let residual_df = model.y.len() as f64 - df;
        let sigma2 = if residual_df > LEAST_RESIDUAL_DF { residuals.norm_squared() / residual_df } else { f64::NAN };
        Ok(Fitted { marginal: self, ridge, solution, residuals, loss, df, df_ridge, sigma2 })
    }

    /// The traces of two hat matrices: of the fit in the space that the `signs` leave free, and of the `ridge` fit.
    fn degrees_of_freedom(&self, signs: &Vector, ridge: &Matrix) -> Result<(f64, f64)> {
        let of_subjects = self.model.subjects.df(self.tau)?;
        let trace = |system: Matrix, squared: &Matrix| {
            try_inverse(&system).map_or(f64::NAN, |inverse| of_subjects + inverse.dot(squared))
        };
        let free = self.lasso.free_space(signs);
        let squared = self.adjusted.tr_mul(&self.adjusted);
        let of_lasso = trace(free.tr_mul(&self.lasso.gram) * &free, &(free.tr_mul(&squared) * &free));
        let of_ridge = trace(&self.lasso.gram + ridge, &squared);
        Ok((of_lasso, of_ridge))
    }
}

#[derive(Debug)]
pub(super) struct Fitted<'a> {
    marginal: Marginal<'a>,
    /// D′ΛD, the quadratic penalty that stands in for the absolute one in the bands.
    ridge: Matrix,
    pub(super) solution: Solution,
    /// What the smooths and the subjects' effects leave.
    pub(super) residuals: Matrix,
    /// The least penalised loss.
    pub(super) loss: f64,
    pub(super) df: f64,
    pub(super) df_ridge: f64,
    pub(super) sigma2: f64,
}

impl Fitted<'_> {
    /// The covariance of the parameters that are `used`. It is `None` where the posterior one is singular.
    pub(super) fn covariance(&self, used: &[usize], bands: Bands) -> Result<Option<Matrix>> {
        let Marginal { model, tau, lasso, .. } = &self.marginal;
        let part = |matrix: &Matrix| matrix.select_rows(used).select_columns(used);
        match bands {
            Bands::Bayes => Ok(try_inverse(&(part(&lasso.gram) / self.sigma2 + part(&self.ridge)))),
            Bands::Frequentist => {
                let design = model.design.select_columns(used);
                let bread = inverse(&(design.tr_mul(&design) + part(&self.ridge)), UNDETERMINED)?;
                Ok(Some(&bread * model.subjects.spread(&design, *tau)? * &bread * self.sigma2))
            }
        }
    }

    /// Where the active differences of this `order` are centred, smooth by smooth.
    pub(super) fn knots(&self, order: usize) -> Vec<f64> {
        let mut knots = Vec::new();
        for smooth in &self.marginal.model.smooths {
            let active = smooth.differences.clone().enumerate().filter(|&(_, row)| self.solution.signs[row] != 0.0);
            knots.extend(active.map(|(first, _)| smooth.basis.center(first, order)));
        }
        knots
    }
}
