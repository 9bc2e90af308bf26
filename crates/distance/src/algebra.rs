//! The little that is needed of dense symmetric matrices.

use nalgebra::{DMatrix, DVector};
use permstat_core::{Cost, Error, Limits, Result};

const SWEEPS_PER_ROW: usize = 100;

/// The eigenvalues of the symmetric matrix with these entries, in no order.
pub(crate) fn eigenvalues(size: usize, entry: &dyn Fn(usize, usize) -> f64, limits: &Limits) -> Result<Vec<f64>> {
    let matrix = admitted("the eigenvalues of a matrix", (size, 0.5), entry, limits)?;
    Ok(matrix.symmetric_eigenvalues().as_slice().to_vec())
}

/// Each eigenvalue with its eigenvector.
pub(crate) fn eigenpairs(
    size: usize,
    entry: &dyn Fn(usize, usize) -> f64,
    limits: &Limits,
) -> Result<Vec<(f64, Vec<f64>)>> {
    const TASK: &str = "the eigenvectors of a matrix";
    let sweeps = SWEEPS_PER_ROW * size;
    let found = admitted(TASK, (size, 3.0), entry, limits)?
        .try_symmetric_eigen(f64::EPSILON, sweeps)
        .ok_or_else(|| Error::not_converged(TASK, sweeps))?;
    let vectors = found.eigenvectors.as_slice().chunks(size).map(<[f64]>::to_vec);
    Ok(found.eigenvalues.iter().copied().zip(vectors).collect())
}

/// A positive definite matrix, ready to solve equations.
#[derive(Debug)]
pub(crate) struct Solver(nalgebra::Cholesky<f64, nalgebra::Dyn>);

impl Solver {
    /// `None` if the matrix is not positive definite.
    pub(crate) fn new(size: usize, entry: &dyn Fn(usize, usize) -> f64, limits: &Limits) -> Result<Option<Self>> {
        Ok(admitted("factoring a covariance matrix", (size, 0.1), entry, limits)?.cholesky().map(Self))
    }

    pub(crate) fn solve(&self, right: &[f64]) -> Vec<f64> {
        self.0.solve(&DVector::from_column_slice(right)).as_slice().to_vec()
    }
}

/// The inner product in four running sums, in an order that is the same on every processor.
///
/// It is not `permstat_moments::dot`, which keeps one sum. There each addition waits for the last, and these run over
/// whole rows of distances. The two also round differently, and the released statistics rest on this order.
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    let a = a.as_chunks::<4>();
    let b = b.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in a.0.iter().zip(b.0) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    a.1.iter().zip(b.1).fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, (a, b)| sum + a * b)
}

/// The matrix, if a `task` of `steps` times the cube of its `size` is within the limits.
fn admitted(
    task: &'static str,
    (size, steps): (usize, f64),
    entry: &dyn Fn(usize, usize) -> f64,
    limits: &Limits,
) -> Result<DMatrix<f64>> {
    limits.admit(task, Cost::new(steps * (size as f64).powi(3), 16.0 * (size as f64).powi(2)))?;
    Ok(DMatrix::from_fn(size, size, entry))
}
