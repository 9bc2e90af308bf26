//! Means and scatter matrices of groups of rows, and the linear algebra on them.

use nalgebra::{Cholesky, Dyn};
use permstat_core::{Error, Grouping, Result, Scaled, Variables, check, describe};

pub(crate) type Matrix = nalgebra::DMatrix<f64>;
pub(crate) type Vector = nalgebra::DVector<f64>;

/// A variable is determined by the others if they leave less than this share of its variance.
const SINGULAR: f64 = 1e-11;

/// Checks that `grouping` puts the observations in two or more groups of at least `smallest`.
pub(crate) fn check_groups(responses: &Variables, grouping: &Grouping, smallest: usize) -> Result<()> {
    grouping.check(responses.n(), smallest)?;
    check::at_least(2, "groups", grouping.count())
}

/// A variable as whole numbers about its median. No offset or unit of the data then costs any digits.
pub(crate) fn whole_numbers(values: &[f64]) -> Result<Vec<f64>> {
    Ok(Scaled::shifted(values)?.integers().iter().map(|&integer| integer as f64).collect())
}

/// The observations as the columns of a matrix, each variable with mean 0 and, unless it is constant, variance 1.
pub(crate) fn standardized(variables: &Variables) -> Result<Matrix> {
    let mut points = Matrix::zeros(variables.count(), variables.n());
    for (variable, values) in variables.columns().enumerate() {
        let centered = describe::centered(&whole_numbers(&values)?);
        let deviation = describe::variance(&centered).sqrt().max(f64::MIN_POSITIVE);
        centered.iter().enumerate().for_each(|(point, value)| points[(variable, point)] = value / deviation);
    }
    Ok(points)
}

/// The size, mean and sums of squares and products of one group.
#[derive(Debug, Clone)]
pub(crate) struct Scatter {
    pub(crate) size: f64,
    pub(crate) mean: Vector,
    pub(crate) products: Matrix,
}

impl Scatter {
    /// Of the `points`, one to a column, that have the label `group`.
    pub(crate) fn of(points: &Matrix, labels: &[usize], group: usize) -> Self {
        let dimension = points.nrows();
        let members = || {
            points
                .as_slice()
                .chunks(dimension)
                .zip(labels)
                .filter(|&(_, &label)| label == group)
                .map(|(point, _)| point)
        };
        let mut size = 0.0;
        let mut mean = vec![0.0; dimension];
        let mut products = vec![0.0; dimension * dimension];
        // Measuring from a member leaves exactly 0 for a variable that is constant in the group.
        let origin = members().next().unwrap_or_default();
        for point in members() {
            size += 1.0;
            (0..dimension).for_each(|i| mean[i] += point[i] - origin[i]);
        }
        mean.iter_mut().zip(origin).for_each(|(mean, origin)| *mean = origin + *mean / size);
        for point in members() {
            for (i, column) in products.chunks_mut(dimension).enumerate() {
                (0..dimension).for_each(|j| column[j] += (point[i] - mean[i]) * (point[j] - mean[j]));
            }
        }
        Self { size, mean: Vector::from_vec(mean), products: Matrix::from_vec(dimension, dimension, products) }
    }

    /// Of all the `points`.
    pub(crate) fn of_all(points: &Matrix) -> Self {
        Self::of(points, &vec![0; points.ncols()], 0)
    }

    /// The steps that the scatter of all groups takes, with a factorization each.
    pub(crate) fn work(points: &Matrix, groups: usize) -> f64 {
        let dimension = points.nrows() as f64;
        let n = points.ncols() as f64;
        n * (2.0 * dimension * dimension + 10.0) + groups as f64 * (400.0 + 3.0 * n + dimension.powi(3))
    }

    pub(crate) fn covariance(&self) -> Matrix {
        &self.products / (self.size - 1.0)
    }
}

/// The Cholesky factor of a covariance matrix, unless that is singular.
pub(crate) fn factorize(covariance: &Matrix) -> Option<Cholesky<f64, Dyn>> {
    let is_regular = |factor: &Cholesky<f64, Dyn>| {
        (0..covariance.nrows()).all(|i| factor.l_dirty()[(i, i)].powi(2) > SINGULAR * covariance[(i, i)])
    };
    covariance.clone().cholesky().filter(is_regular)
}

/// As [`factorize`], with an error that names the variables at fault. `place` says whose covariance it is.
pub(crate) fn factorize_named(covariance: &Matrix, names: &[String], place: &str) -> Result<Cholesky<f64, Dyn>> {
    factorize(covariance).ok_or_else(|| {
        let is_regular = |&count: &usize| factorize(&covariance.view((0, 0), (count, count)).into_owned()).is_some();
        let culprit = (1..names.len()).take_while(is_regular).count();
        let fault = if covariance[(culprit, culprit)] > 0.0 {
            format!("a linear function of {}", names[..culprit].join(", "))
        } else {
            "constant".to_owned()
        };
        Error::data(format!("the covariance {place} is singular: {} is {fault}", names[culprit]))
    })
}

/// A matrix R with R R' the Moore-Penrose inverse of a covariance matrix. It has as many columns as that has rank.
pub(crate) fn inverse_root(covariance: &Matrix) -> Matrix {
    let eigen = covariance.clone().symmetric_eigen();
    let floor = SINGULAR * eigen.eigenvalues.max();
    let kept: Vec<usize> = (0..covariance.nrows()).filter(|&axis| eigen.eigenvalues[axis] > floor).collect();
    Matrix::from_fn(covariance.nrows(), kept.len(), |row, at| {
        eigen.eigenvectors[(row, kept[at])] / eigen.eigenvalues[kept[at]].sqrt()
    })
}
