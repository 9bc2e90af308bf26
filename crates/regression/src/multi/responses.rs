//! Several responses as a matrix, with a row for each observation.

use permstat_core::describe;

use crate::design::check_response;
use crate::matrix::Matrix;
use crate::{Result, Variables};

/// The responses, a column each, less their medians; and those medians.
pub(super) fn about_medians(responses: &Variables) -> Result<(Matrix, Vec<f64>)> {
    responses.columns().zip(responses.names()).try_for_each(|(values, name)| check_response(name, &values))?;
    let medians: Vec<f64> = responses.columns().map(|values| describe::median(&values)).collect();
    let values = Matrix::from_column_slice(responses.n(), responses.count(), &responses.to_column_major());
    Ok((values.map_with_location(|_, response, value| value - medians[response]), medians))
}

/// The Euclidean length of each row.
pub(super) fn lengths(rows: &Matrix) -> Vec<f64> {
    rows.row_iter().map(|row| row.norm()).collect()
}
