//! The design matrix that every fit starts from.

use permstat_core::{Limits, check, decimal, describe};

use crate::matrix::{Matrix, Vector, orthonormalize};
use crate::predictors::Layout;
use crate::{Error, Fit, Predictors, Result};

/// Squares and their sums stay finite for values up to this.
const LARGEST: f64 = 1e100;

/// Predictors as an orthonormal basis Q, on which the solvers work, so that neither their origins nor their units matter.
#[derive(Debug, Clone)]
pub(crate) struct Design {
    /// Its first k columns span the first k predictors, less their means if there is an intercept.
    pub(crate) basis: Matrix,
    /// Turns coordinates on the basis into slopes.
    pub(crate) to_slopes: Matrix,
    /// None without an intercept.
    pub(crate) means: Option<Vector>,
    pub(crate) labels: Vec<String>,
    layout: Layout,
}

impl Design {
    /// For `n` observations, of which `spare` must be left over the slopes.
    pub(crate) fn new(predictors: &Predictors, n: usize, spare: usize, limits: &Limits) -> Result<Self> {
        Self::build(predictors, n, spare, true, limits)
    }

    pub(crate) fn build(
        predictors: &Predictors,
        n: usize,
        spare: usize,
        has_intercept: bool,
        limits: &Limits,
    ) -> Result<Self> {
        let labels = predictors.labels();
        check::at_least(labels.len() + spare.max(1), "observations", n)?;
        predictors.check_levels()?;
        let mut x = Matrix::from_vec(n, labels.len(), predictors.columns(n, limits)?);
        let mut means = Vector::zeros(labels.len());
        for (at, values) in x.as_mut_slice().chunks_mut(n).enumerate() {
            check_size(&labels[at], values)?;
            means[at] = if has_intercept { center(values) } else { 0.0 };
        }
        let (basis, taken) = orthonormalize(&x);
        if let Some(dependent) = (0..labels.len()).find(|&at| taken.get(at) != Some(&at)) {
            return Err(collinearity(&x, &basis, dependent, &labels));
        }
        let identity = Matrix::identity(labels.len(), labels.len());
        let to_slopes = basis.tr_mul(&x).solve_upper_triangular(&identity).unwrap_or(identity);
        Ok(Self { basis, to_slopes, means: has_intercept.then_some(means), labels, layout: predictors.layout() })
    }

    pub(crate) fn n(&self) -> usize {
        self.basis.nrows()
    }

    pub(crate) fn slopes(&self) -> usize {
        self.basis.ncols()
    }

    /// The basis after a column of ones, if there is an intercept. Coordinates on this are what [`Self::fit`] takes.
    pub(crate) fn full(&self) -> Matrix {
        if self.means.is_some() { crate::matrix::with_ones(&self.basis) } else { self.basis.clone() }
    }

    /// Turns coordinates on [`full`](Self::full) into the coefficients.
    pub(crate) fn to_coefficients(&self) -> Matrix {
        let Some(means) = &self.means else { return self.to_slopes.clone() };
        let mut map = self.to_slopes.clone().insert_column(0, 0.0).insert_row(0, 1.0);
        map.view_mut((0, 1), (1, self.slopes())).copy_from(&-means.tr_mul(&self.to_slopes));
        map
    }

    /// The covariance of the coefficients, from that of the coordinates.
    pub(crate) fn covariance(&self, of_coordinates: &Matrix) -> Matrix {
        let map = self.to_coefficients();
        &map * of_coordinates * map.transpose()
    }

    /// The predictors themselves, less their means.
    pub(crate) fn centered(&self) -> Matrix {
        let identity = Matrix::identity(self.slopes(), self.slopes());
        &self.basis * self.to_slopes.solve_upper_triangular(&identity).unwrap_or(identity)
    }

    /// Each observation's leverage among the centred predictors.
    pub(crate) fn leverages(&self) -> Vec<f64> {
        self.basis.row_iter().map(|row| row.norm_squared()).collect()
    }

    /// The fit of `y` with these `coordinates`.
    pub(crate) fn fit(&self, y: &[f64], coordinates: &[f64]) -> Fit {
        let (level, on_basis) = coordinates.split_at(coordinates.len() - self.slopes());
        let fitted: Vec<f64> = (&self.basis * Vector::from_column_slice(on_basis))
            .iter()
            .map(|part| part + level.iter().sum::<f64>())
            .collect();
        let labels = level.iter().map(|_| "intercept".to_owned()).chain(self.labels.iter().cloned()).collect();
        let coefficients = (self.to_coefficients() * Vector::from_column_slice(coordinates)).data.into();
        Fit::new(self.layout.clone(), labels, coefficients, y, fitted)
    }
}

/// Checks a response, which must be finite and vary.
pub(crate) fn check_response(name: &str, y: &[f64]) -> Result<()> {
    check::at_least(2, "observations", y.len())?;
    check::finite(name, y)?;
    check::varies(name, y)?;
    check_size(name, y)
}

pub(crate) fn check_size(name: &str, values: &[f64]) -> Result<()> {
    let size = values.iter().fold(0.0, |size, value| value.abs().max(size));
    if size == 0.0 || (1.0 / LARGEST..LARGEST).contains(&size) {
        Ok(())
    } else {
        Err(Error::data(format!("{name} is of the size {size:e}; rescale it")))
    }
}

/// Subtracts the mean, and gives it. A large offset is first taken off in decimals, where it costs no digits.
fn center(values: &mut [f64]) -> f64 {
    let first = values[0];
    let mut origin = 0.0;
    if values.iter().all(|value| (value - first).abs() <= 1e-3 * first.abs()) {
        values.iter_mut().for_each(|value| *value = decimal::difference(*value, first));
        origin = first;
    }
    let mean = describe::mean(values);
    values.iter_mut().for_each(|value| *value -= mean);
    origin + mean
}

fn collinearity(x: &Matrix, basis: &Matrix, dependent: usize, labels: &[String]) -> Error {
    let basis = basis.columns(0, dependent);
    let length = x.column(dependent).norm();
    let weights = basis
        .tr_mul(&x.columns(0, dependent))
        .solve_upper_triangular(&basis.tr_mul(&x.column(dependent)))
        .unwrap_or_default();
    let is_involved = |&at: &usize| weights[at].abs() * x.column(at).norm() > 1e-7 * length;
    match (0..weights.len()).filter(is_involved).map(|at| labels[at].as_str()).collect::<Vec<_>>() {
        others if others.is_empty() => Error::constant(&labels[dependent]),
        others => Error::data(format!(
            "the predictors are collinear: {} is a linear function of {}",
            labels[dependent],
            others.join(", ")
        )),
    }
}
