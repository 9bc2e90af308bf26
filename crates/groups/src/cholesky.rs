//! Small positive definite systems.

/// A pivot below this share of its diagonal entry is rounding error.
const SINGULAR: f64 = 1e-10;

/// Replaces `vector` by the solution of `matrix` x = `vector`, unless the matrix is singular.
///
/// It reads the lower triangle of the row-major matrix, and leaves its Cholesky factor there.
pub(crate) fn solve(matrix: &mut [f64], vector: &mut [f64]) -> Option<()> {
    let n = vector.len();
    for i in 0..n {
        for j in 0..=i {
            let entry = matrix[i * n + j];
            let rest = entry - (0..j).map(|at| matrix[i * n + at] * matrix[j * n + at]).sum::<f64>();
            if i == j && rest <= SINGULAR * entry {
                return None;
            }
            matrix[i * n + j] = if i == j { rest.sqrt() } else { rest / matrix[j * n + j] };
        }
        vector[i] = (vector[i] - (0..i).map(|j| matrix[i * n + j] * vector[j]).sum::<f64>()) / matrix[i * n + i];
    }
    for i in (0..n).rev() {
        vector[i] = (vector[i] - (i + 1..n).map(|j| matrix[j * n + i] * vector[j]).sum::<f64>()) / matrix[i * n + i];
    }
    Some(())
}
