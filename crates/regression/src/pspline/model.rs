//! The design of an additive model, and the choice of its penalties.

use std::ops::Range;

use permstat_core::{Limits, parallel, unless_cancelled};

use super::basis::Basis;
use super::lasso::{Lasso, UNDETERMINED};
use super::subjects::Subjects;
use crate::matrix::{Matrix, Vector, column, null_space, weighted};
use crate::solve::TASK;
use crate::{Error, Result};

const FOLDS: usize = 5;
const CANDIDATES: i32 = 20;

#[derive(Debug)]
pub(super) struct Smooth<'a> {
    pub(super) label: String,
    pub(super) x: &'a [f64],
    pub(super) basis: Basis,
    /// Turns its parameters into the splines' coefficients, which sum the smooth to 0 unless it is multiplied.
    pub(super) constraint: Matrix,
    pub(super) parameters: Range<usize>,
    pub(super) differences: Range<usize>,
}

#[derive(Debug)]
pub(super) struct Model<'a> {
    pub(super) smooths: Vec<Smooth<'a>>,
    /// The intercept's column, and then those of the smooths.
    pub(super) design: Matrix,
    pub(super) differences: Matrix,
    pub(super) y: Matrix,
    pub(super) subjects: Subjects,
}

impl<'a> Model<'a> {
    pub(super) fn new(y: &[f64]) -> Self {
        Self {
            smooths: Vec::new(),
            design: Matrix::repeat(y.len(), 1, 1.0),
            differences: Matrix::zeros(0, 1),
            y: column(y),
            subjects: Subjects::default(),
        }
    }

    pub(super) fn add_smooth(&mut self, label: String, x: &'a [f64], by: Option<&[f64]>, basis: Basis, order: usize) {
        let splines = basis.at(x);
        let constraint = if by.is_some() {
            Matrix::identity(basis.count, basis.count)
        } else {
            null_space(&column(splines.row_sum().as_slice()).transpose())
        };
        let columns = by.map_or_else(|| &splines * &constraint, |by| weighted(&splines, by));
        let own = basis.differences(order) * &constraint;
        let (first_row, first) = self.differences.shape();
        self.design.resize_horizontally_mut(first + own.ncols(), 0.0);
        self.design.columns_mut(first, own.ncols()).copy_from(&columns);
        self.differences.resize_mut(first_row + own.nrows(), first + own.ncols(), 0.0);
        self.differences.view_mut((first_row, first), own.shape()).copy_from(&own);
        self.smooths.push(Smooth {
            label,
            x,
            basis,
            constraint,
            parameters: first..first + own.ncols(),
            differences: first_row..first_row + own.nrows(),
        });
    }

    /// The problem on some `rows`, given the design `adjusted` for the subjects.
    pub(super) fn lasso(&self, adjusted: &Matrix, rows: &[usize]) -> Lasso<'_> {
        let adjusted = adjusted.select_rows(rows);
        let correlations = Vector::from_column_slice(adjusted.tr_mul(&self.y.select_rows(rows)).as_slice());
        Lasso { gram: adjusted.tr_mul(&self.design.select_rows(rows)), correlations, differences: &self.differences }
    }

    /// The penalty of each difference.
    pub(super) fn penalties(&self, lambdas: &[f64]) -> Vector {
        Vector::from_vec(
            self.smooths
                .iter()
                .zip(lambdas)
                .flat_map(|(smooth, &lambda)| smooth.differences.clone().map(move |_| lambda))
                .collect(),
        )
    }

    /// For each smooth, the least λ at which it has no active difference while no other has.
    pub(super) fn largest_lambdas(&self, lasso: &Lasso) -> Result<Vec<f64>> {
        let inactive = Vector::zeros(self.differences.nrows());
        let forces = lasso.restricted(&inactive, &inactive).and_then(|parameters| lasso.forces(&parameters));
        let forces = forces.ok_or_else(|| Error::data(format!("{UNDETERMINED} is singular")))?;
        Ok(self.smooths.iter().map(|smooth| forces.rows_range(smooth.differences.clone()).amax()).collect())
    }

    /// The ratio of the error variance to the subjects' variance, by restricted maximum likelihood at a negligible λ.
    pub(super) fn choose_tau(&self, limits: &Limits) -> Result<f64> {
        let (all, df): (Vec<usize>, _) =
            ((0..self.y.len()).collect(), self.y.len().saturating_sub(self.design.ncols()).max(1) as f64);
        let deviance = |ln_tau: f64| {
            let lasso = self.lasso(&self.subjects.adjust(&self.design, ln_tau.exp()).ok()?, &all);
            let factor = (&lasso.gram + self.differences.tr_mul(&self.differences) * 1e-6).cholesky()?;
            let residuals = &self.y - column((&self.design * factor.solve(&lasso.correlations)).as_slice());
            let squares = self.subjects.adjust(&residuals, ln_tau.exp()).ok()?.dot(&residuals);
            Some(df * squares.ln() + self.subjects.ln_determinant(ln_tau.exp()) + factor.ln_determinant())
        };
        // Each step keeps three fifths of the bracket of ln τ, so 25 of them narrow its width of 28 to under 10⁻⁴.
        let narrowed = |(low, high): (f64, f64), _| {
            limits.poll(TASK)?;
            let left = (3.0 * low + 2.0 * high) / 5.0;
            let right = (2.0 * low + 3.0 * high) / 5.0;
            if deviance(left).unwrap_or(f64::INFINITY) < deviance(right).unwrap_or(f64::INFINITY) {
                Ok((low, right))
            } else {
                Ok((left, high))
            }
        };
        (0..25).try_fold((-14.0, 14.0), narrowed).map(|(low, _)| low.exp())
    }

    /// Each λ in turn, by cross-validation over whole subjects. A subject that is left out is scored after predicting its effect.
    pub(super) fn choose_lambdas(
        &self,
        largest: &[f64],
        adjusted: &Matrix,
        tau: f64,
        limits: &Limits,
    ) -> Result<Vec<f64>> {
        let mut folds: Vec<usize> = (0..self.y.len()).map(|row| row % FOLDS).collect();
        self.subjects
            .blocks
            .iter()
            .enumerate()
            .for_each(|(subject, (rows, _))| rows.iter().for_each(|&row| folds[row] = subject % FOLDS));
        let rows_where = |is_wanted: &dyn Fn(usize) -> bool| {
            (0..folds.len()).filter(|&row| is_wanted(folds[row])).collect::<Vec<usize>>()
        };
        let splits: Vec<(Lasso, Vec<usize>)> = (0..FOLDS)
            .map(|fold| (self.lasso(adjusted, &rows_where(&|other| other != fold)), rows_where(&|other| other == fold)))
            .collect();
        let adjusted_y = Vector::from_column_slice(self.subjects.adjust(&self.y, tau)?.as_slice());
        let error = |lambdas: &[f64]| {
            let of_fold = |(lasso, left_out): &(Lasso, Vec<usize>)| {
                let parameters = lasso.solve(&self.penalties(lambdas), limits)?.parameters;
                Ok((adjusted_y.select_rows(left_out) - adjusted.select_rows(left_out) * parameters).norm_squared())
            };
            unless_cancelled(splits.iter().map(of_fold).sum::<Result<f64>>())
        };
        let mut lambdas: Vec<f64> = largest.iter().map(|largest| largest * 1e-2).collect();
        for smooth in 0..lambdas.len() {
            // From the largest λ down to 10⁻⁵ of it, evenly on a log scale. The other smooths keep theirs.
            let candidate = |step: usize| largest[smooth] * 1e-5f64.powf(step as f64 / f64::from(CANDIDATES - 1));
            let errors = parallel::try_map(CANDIDATES as usize, |step| {
                error(&[&lambdas[..smooth], &[candidate(step)], &lambdas[smooth + 1..]].concat())
            })?;
            let best = errors
                .iter()
                .enumerate()
                .filter_map(|(step, error)| Some((step, (*error)?)))
                .min_by(|a, b| a.1.total_cmp(&b.1));
            lambdas[smooth] = candidate(
                best.ok_or_else(|| {
                    Error::data("there are too few data to choose lambda by cross-validation; give it")
                })?
                .0,
            );
        }
        Ok(lambdas)
    }
}
