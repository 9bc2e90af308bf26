//! A small positive definite system of equations.

/// The solution of `matrix` × x = `right`, and the log determinant, by Cholesky's method. Only the lower triangle is
/// read, row by row. It is `None` unless the matrix is positive definite.
pub(super) fn solve_positive(mut matrix: Vec<f64>, right: &[f64]) -> Option<(Vec<f64>, f64)> {
    let size = right.len();
    debug_assert_eq!(matrix.len(), size * size);
    let mut solution = right.to_vec();
    // The factor L replaces the matrix a row at a time, and each finished row solves one more equation of Ly = right.
    for row in 0..size {
        for column in 0..=row {
            let rest = matrix[row * size + column]
                - (0..column).map(|k| matrix[row * size + k] * matrix[column * size + k]).sum::<f64>();
            matrix[row * size + column] =
                if column < row { rest / matrix[column * size + column] } else { (rest > 0.0).then(|| rest.sqrt())? };
        }
        solution[row] = (solution[row] - (0..row).map(|k| matrix[row * size + k] * solution[k]).sum::<f64>())
            / matrix[row * size + row];
    }
    // Then Lᵀx = y, from the last equation up.
    for row in (0..size).rev() {
        solution[row] = (solution[row] - (row + 1..size).map(|k| matrix[k * size + row] * solution[k]).sum::<f64>())
            / matrix[row * size + row];
    }
    Some((solution, (0..size).map(|row| 2.0 * matrix[row * size + row].ln()).sum()))
}
