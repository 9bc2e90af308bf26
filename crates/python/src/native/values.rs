//! The values of a report as Python has them after reading the command's JSON.

use permstat::null::{Fields, Value};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

pub(super) fn dict<'py>(py: Python<'py>, fields: &Fields) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    fields.iter().try_for_each(|(key, value)| dict.set_item(key, object(py, value)?))?;
    Ok(dict)
}

pub(super) fn object<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Bool(truth) => truth.into_bound_py_any(py),
        // JSON has an integer beyond 64 bits as a float.
        &Value::Integer(integer) => match (i64::try_from(integer), u64::try_from(integer)) {
            (Ok(integer), _) => integer.into_bound_py_any(py),
            (_, Ok(integer)) => integer.into_bound_py_any(py),
            _ => (integer as f64).into_bound_py_any(py),
        },
        // Adding 0 turns -0 into 0.
        Value::Number(number) if number.is_finite() => (number + 0.0).into_bound_py_any(py),
        Value::Text(text) => text.into_bound_py_any(py),
        Value::List(values) => {
            let values: PyResult<Vec<_>> = values.iter().map(|value| object(py, value)).collect();
            Ok(PyList::new(py, values?)?.into_any())
        }
        Value::Map(fields) => Ok(dict(py, fields)?.into_any()),
        _ => Ok(py.None().into_bound(py)),
    }
}
