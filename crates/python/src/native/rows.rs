//! The rows of a report as NumPy columns.

use numpy::PyArray1;
use permstat::null::{Fields, Value};
use permstat::{Report, Result, parallel};
use permstat_cli::on_threads;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use super::values::object;

/// A double holds every integer up to this size.
const LARGEST_WHOLE: u128 = 1 << f64::MANTISSA_DIGITS;

/// A thread takes a run of rows that is worth its start. Each run first looks at all rows, so there are only a few.
const SHORTEST_RUN: usize = 10_000;
const MOST_RUNS: usize = 4;

/// Each column under its key.
pub(super) struct Rows(Vec<(String, Column)>);

/// A column has the narrowest form that holds its values so far.
enum Column {
    /// With NaN for null.
    Numbers {
        values: Vec<f64>,
        has_integer: bool,
        has_float: bool,
    },
    /// End to end in one string, which spares keeping one for each row.
    Texts {
        joined: String,
        ends: Vec<usize>,
    },
    Others(Vec<Value>),
}

impl Rows {
    /// Many rows are shared among so many `threads`.
    pub(super) fn of(report: &(dyn Report + Sync), threads: Option<usize>) -> Result<Self> {
        let count = report.row_fields().len();
        let length = count.div_ceil(MOST_RUNS).max(SHORTEST_RUN);
        let run = |number: usize| Self::of_run(report.row_fields().skip(number * length).take(length));
        if count <= length {
            return Ok(run(0));
        }
        let runs = on_threads(threads, || parallel::map(count.div_ceil(length), run))?;
        Ok(runs.into_iter().reduce(Self::followed_by).unwrap_or(Self(Vec::new())))
    }

    fn of_run(rows: impl ExactSizeIterator<Item = Fields>) -> Self {
        let count = rows.len();
        let mut columns = Vec::new();
        for row in rows {
            // All rows have the same keys.
            if columns.is_empty() {
                columns = row.iter().map(|(key, _)| (key.to_string(), Column::with_capacity(count))).collect();
            }
            columns.iter_mut().zip(row).for_each(|((_, column), (_, value))| column.push(value));
        }
        Self(columns)
    }

    fn followed_by(mut self, later: Self) -> Self {
        self.0.iter_mut().zip(later.0).for_each(|((_, column), (_, more))| column.append(more));
        self
    }

    /// The arrays, and the names of those whose type hides a gap: integers as floats, and text as objects with None.
    pub(super) fn into_arrays(self, py: Python<'_>) -> PyResult<(Bound<'_, PyDict>, Vec<String>)> {
        let arrays = PyDict::new(py);
        let mut gapped = Vec::new();
        for (key, column) in self.0 {
            let array = match column {
                Column::Numbers { values, has_integer, has_float } => {
                    let is_whole = has_integer && !has_float;
                    if is_whole && !values.iter().any(|value| value.is_nan()) {
                        PyArray1::from_iter(py, values.into_iter().map(|value| value as i64)).into_any()
                    } else {
                        gapped.extend(is_whole.then(|| key.clone()));
                        PyArray1::from_vec(py, values).into_any()
                    }
                }
                Column::Texts { joined, ends } => strings(py, &texts(&joined, &ends).collect::<Vec<_>>()),
                Column::Others(values) => {
                    let is_text = values.iter().all(|value| matches!(value, Value::Text(_) | Value::Null));
                    gapped.extend(is_text.then(|| key.clone()));
                    others(py, &values)?
                }
            };
            arrays.set_item(key, array)?;
        }
        Ok((arrays, gapped))
    }
}

impl Column {
    fn with_capacity(count: usize) -> Self {
        Self::Numbers { values: Vec::with_capacity(count), has_integer: false, has_float: false }
    }

    fn push(&mut self, value: Value) {
        match (&mut *self, value) {
            (Self::Others(values), value) => values.push(value),
            (Self::Numbers { values, .. }, Value::Null) => values.push(f64::NAN),
            (Self::Numbers { values, has_float, .. }, Value::Number(number)) => {
                *has_float = true;
                values.push(number + 0.0);
            }
            (Self::Numbers { values, has_integer, .. }, Value::Integer(integer))
                if integer.unsigned_abs() <= LARGEST_WHOLE =>
            {
                *has_integer = true;
                values.push(integer as f64);
            }
            (Self::Numbers { values, .. }, Value::Text(text)) if values.is_empty() => {
                *self = Self::Texts { ends: vec![text.len()], joined: text };
            }
            (Self::Texts { joined, ends }, Value::Text(text)) => {
                joined.push_str(&text);
                ends.push(joined.len());
            }
            (_, value) => *self = Self::Others(self.take_values().into_iter().chain([value]).collect()),
        }
    }

    fn append(&mut self, mut later: Self) {
        match (&mut *self, &mut later) {
            (
                Self::Numbers { values, has_integer, has_float },
                Self::Numbers { values: more, has_integer: more_integers, has_float: more_floats },
            ) => {
                values.append(more);
                *has_integer |= *more_integers;
                *has_float |= *more_floats;
            }
            (Self::Texts { joined, ends }, Self::Texts { joined: more, ends: more_ends }) => {
                ends.extend(more_ends.iter().map(|end| joined.len() + end));
                joined.push_str(more);
            }
            _ => *self = Self::Others(self.take_values().into_iter().chain(later.take_values()).collect()),
        }
    }

    /// Its values, after which it must be replaced.
    fn take_values(&mut self) -> Vec<Value> {
        match self {
            Self::Others(values) => std::mem::take(values),
            Self::Texts { joined, ends } => texts(joined, ends).map(Value::from).collect(),
            Self::Numbers { values, has_float, .. } => {
                let value = |&number: &f64| match number {
                    _ if number.is_nan() => Value::Null,
                    _ if *has_float => Value::Number(number),
                    _ => Value::Integer(number as i128),
                };
                values.iter().map(value).collect()
            }
        }
    }
}

fn texts<'a>(joined: &'a str, ends: &'a [usize]) -> impl Iterator<Item = &'a str> {
    [0].iter().chain(ends).zip(ends).map(|(&start, &end)| &joined[start..end])
}

/// An array of objects. A method, or the name of a feature, stands in many rows running, which share one.
fn strings<'py>(py: Python<'py>, texts: &[&str]) -> Bound<'py, PyAny> {
    let mut objects: Vec<Py<PyAny>> = Vec::with_capacity(texts.len());
    for run in texts.chunk_by(PartialEq::eq) {
        let shared = PyString::new(py, run[0]).into_any();
        objects.extend(run.iter().map(|_| shared.clone().unbind()));
    }
    PyArray1::from_vec(py, objects).into_any()
}

/// An array of booleans if all `values` are such, and otherwise one of objects.
fn others<'py>(py: Python<'py>, values: &[Value]) -> PyResult<Bound<'py, PyAny>> {
    let truth = |value: &Value| if let &Value::Bool(truth) = value { Some(truth) } else { None };
    if let Some(truths) = values.iter().map(truth).collect::<Option<Vec<bool>>>() {
        return Ok(PyArray1::from_vec(py, truths).into_any());
    }
    let objects: PyResult<Vec<Py<PyAny>>> = values.iter().map(|value| Ok(object(py, value)?.unbind())).collect();
    Ok(PyArray1::from_vec(py, objects?).into_any())
}
