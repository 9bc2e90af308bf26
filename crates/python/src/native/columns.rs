//! Columns that Python has prepared, as `_columns.py` describes them.

use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use permstat::decimal;
use permstat_catalogue::frames::{self, Column, Dataset};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyList;

use super::errors::exception;

/// So many numbers are widened between two looks for Ctrl-C, in about a tenth of a second.
const WIDENED_AT_ONCE: usize = 1 << 20;

/// One column, or several of numbers.
pub(super) enum Part<'py> {
    /// A vector, or a matrix in either order with a name for each column.
    Numbers(Vec<String>, PyReadonlyArrayDyn<'py, f64>),
    /// Text or categories, which cannot be borrowed.
    Copied(Column<'static>),
}

impl<'py> Part<'py> {
    /// From its names, its values, any levels, and whether those are merely sorted.
    pub(super) fn new(part: &Bound<'py, PyAny>) -> PyResult<Self> {
        let (names, values, levels, is_alphabetical): (Vec<String>, Bound<PyAny>, Option<Vec<PyBackedStr>>, bool) =
            part.extract()?;
        let name = names.first().map_or("", String::as_str);
        let copied = if let Some(levels) = levels {
            let codes: PyReadonlyArray1<i64> = values.extract()?;
            let codes: Vec<Option<u32>> = codes.as_slice()?.iter().map(|&code| code.try_into().ok()).collect();
            Column::categories(name, codes, levels).map(|column| column.alphabetical(is_alphabetical))
        } else if values.is_instance_of::<PyList>() {
            Column::text(name, values.extract::<Vec<Option<PyBackedStr>>>()?)
        } else {
            return Ok(Self::Numbers(names, values.extract()?));
        };
        copied.map(Self::Copied).map_err(exception)
    }

    fn push_onto<'a>(&'a self, columns: &mut Vec<Column<'a>>) -> PyResult<()> {
        let (names, array) = match self {
            Self::Numbers(names, array) => (names, array),
            Self::Copied(column) => {
                columns.push(column.borrowed());
                return Ok(());
            }
        };
        let values = array.as_slice()?;
        match *array.shape() {
            // Columns that are not in use all stand on one vector.
            [_] => columns.extend(names.iter().map(|name| Column::numbers(name, values))),
            [rows, width] if width == names.len() && array.is_fortran_contiguous() => {
                let column = |(place, name): (usize, &String)| Column::numbers(name, &values[place * rows..][..rows]);
                columns.extend(names.iter().enumerate().map(column));
            }
            [_, width] if width == names.len() => columns.extend(Column::of_rows(names, values)),
            _ => return Err(PyValueError::new_err("the numbers do not have a column for each name")),
        }
        Ok(())
    }
}

/// The `parts` side by side, under the `name` that messages use.
pub(super) fn dataset<'a>(name: &str, parts: &'a [Part]) -> PyResult<Dataset<'a>> {
    let mut columns = Vec::new();
    parts.iter().try_for_each(|part| part.push_onto(&mut columns))?;
    Dataset::new(name, columns).map_err(exception)
}

/// Each of the `values` as the double that is written with the same digits.
#[pyfunction]
pub(super) fn widened<'py>(values: PyReadonlyArray1<'py, f32>) -> PyResult<Bound<'py, PyArray1<f64>>> {
    let py = values.py();
    let mut doubles = Vec::new();
    for singles in values.as_slice()?.chunks(WIDENED_AT_ONCE) {
        py.detach(|| doubles.extend(singles.iter().copied().map(decimal::widened)));
        py.check_signals()?;
    }
    Ok(PyArray1::from_vec(py, doubles))
}

/// The value of a role for the columns at these `places`.
#[pyfunction]
pub(super) fn by_places(places: Vec<usize>) -> String {
    frames::by_places(&places)
}

/// The places among `names` of the columns that any of the roles' values in `lists` names.
#[pyfunction]
pub(super) fn places_named(names: Vec<String>, lists: Vec<String>) -> Vec<usize> {
    frames::places_named(&names, &lists)
}
