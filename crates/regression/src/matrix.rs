//! The dense linear algebra that the fits share.

use crate::{Error, Result};

pub(crate) type Matrix = nalgebra::DMatrix<f64>;
pub(crate) type Vector = nalgebra::DVector<f64>;

/// A column is dependent on others if they leave less than this share of its length.
const DEPENDENT: f64 = 1e-9;

/// An orthonormal basis of the span of the columns, by Gram-Schmidt twice over, and which of them it took.
pub(crate) fn orthonormalize(columns: &Matrix) -> (Matrix, Vec<usize>) {
    let mut basis = columns.clone();
    let mut taken = Vec::new();
    for at in 0..columns.ncols() {
        let mut rest = columns.column(at).into_owned();
        let length = columns.column(at).norm();
        for _ in 0..2 {
            let done = basis.columns(0, taken.len());
            let before = rest.norm();
            rest -= done * done.tr_mul(&rest);
            if rest.norm() > before / 2.0 {
                break;
            }
        }
        if rest.norm() > DEPENDENT * length {
            basis.set_column(taken.len(), &rest.normalize());
            taken.push(at);
        }
    }
    (basis.resize_horizontally(taken.len(), 0.0), taken)
}

/// An orthonormal basis of the vectors that every row is orthogonal to.
pub(crate) fn null_space(rows: &Matrix) -> Matrix {
    let (count, size) = rows.shape();
    let (basis, taken) = orthonormalize(&Matrix::from_fn(size, count + size, |i, j| {
        if j < count { rows[(j, i)] } else { f64::from(j - count == i) }
    }));
    let rank = taken.partition_point(|&column| column < count);
    basis.columns(rank, basis.ncols() - rank).into_owned()
}

/// The inverse of a positive definite matrix, unless it is singular.
pub(crate) fn try_inverse(matrix: &Matrix) -> Option<Matrix> {
    let is_regular = |factor: &nalgebra::Cholesky<f64, nalgebra::Dyn>| {
        (0..matrix.nrows()).all(|i| factor.l_dirty()[(i, i)].powi(2) > 1e-13 * matrix[(i, i)])
    };
    matrix.clone().cholesky().filter(is_regular).map(|factor| factor.inverse())
}

/// As [`try_inverse`], with an error that says `what` the matrix is.
pub(crate) fn inverse(matrix: &Matrix, what: &str) -> Result<Matrix> {
    try_inverse(matrix).ok_or_else(|| Error::data(format!("{what} is singular")))
}

/// A power of a positive definite matrix, through its eigenvalues, and so itself symmetric.
pub(crate) fn power(matrix: &Matrix, exponent: f64, what: &str) -> Result<Matrix> {
    inverse(matrix, what)?;
    let mut eigen = matrix.clone().symmetric_eigen();
    eigen.eigenvalues.apply(|value| *value = value.powf(exponent));
    Ok(eigen.recompose())
}

/// The matrix with each row multiplied by its weight.
pub(crate) fn weighted(matrix: &Matrix, weights: &[f64]) -> Matrix {
    matrix.map_with_location(|row, _, value| value * weights[row])
}

/// The matrix with a column of ones in front.
pub(crate) fn with_ones(matrix: &Matrix) -> Matrix {
    matrix.clone().insert_column(0, 1.0)
}

/// The weighted least-squares coefficients, unless the weighted columns are dependent.
pub(crate) fn least_squares(x: &Matrix, y: &Matrix, weights: &[f64]) -> Option<Matrix> {
    let scaled = weighted(x, weights);
    Some(try_inverse(&scaled.tr_mul(x))? * scaled.tr_mul(y))
}

/// One column.
pub(crate) fn column(values: &[f64]) -> Matrix {
    Matrix::from_column_slice(values.len(), 1, values)
}

/// The row `later` less the row `earlier` for each of the `pairs`, times its weight.
pub(crate) fn differences(matrix: &Matrix, pairs: &[(usize, usize, f64)]) -> Matrix {
    Matrix::from_fn(pairs.len(), matrix.ncols(), |at, column| {
        let (earlier, later, weight) = pairs[at];
        weight * (matrix[(later, column)] - matrix[(earlier, column)])
    })
}

/// Every pair of `n` rows whose `weight` is positive, with that weight.
pub(crate) fn pairs(n: usize, weight: impl Fn(usize, usize) -> f64) -> Vec<(usize, usize, f64)> {
    let all = (0..n).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
    all.map(|(earlier, later)| (earlier, later, weight(earlier, later))).filter(|pair| pair.2 > 0.0).collect()
}

/// What it costs to fit `parameters` to all the pairs of `n` rows.
pub(crate) fn cost_of_pairs(n: usize, parameters: usize) -> permstat_core::Cost {
    let pairs = (n as f64).powi(2) / 2.0;
    let parameters = parameters as f64;
    permstat_core::Cost::new(pairs * 100.0 * (parameters + 1.0).powi(2), pairs * 32.0 * (parameters + 3.0))
}
