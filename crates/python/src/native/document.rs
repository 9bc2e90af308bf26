//! A result, of which Python takes each part when it is asked for.

use permstat_catalogue::render::{self, Format};
use permstat_catalogue::{Error, Response};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::errors::{exception, exception_with, reworded};
use super::rows::Rows;
use super::values;

/// What stands before the remarks in a report.
const REMARKS: [&str; 2] = ["Note: ", "Warning: "];

/// What a call found.
#[pyclass(frozen, module = "permstat._native")]
pub(super) struct Document {
    document: render::Document,
    /// How the data were read.
    notes: Vec<String>,
    /// Those that the call was given.
    threads: Option<usize>,
}

impl Document {
    pub(super) fn new(document: render::Document) -> Self {
        Self { document, notes: Vec::new(), threads: None }
    }

    pub(super) fn of(
        py: Python<'_>,
        Response { document, notes, warnings }: Response,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        match document {
            Ok(document) => Ok(Self { document, notes, threads }),
            Err(error) => Err(exception_with(py, error, notes.iter().chain(&warnings))),
        }
    }
}

#[pymethods]
impl Document {
    /// The command's JSON, without its rows.
    fn values<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let values = values::dict(py, &self.document.fields())?;
        let warnings = self.document.warnings();
        if !warnings.is_empty() {
            values.set_item("warnings", warnings)?;
        }
        Ok(values)
    }

    /// The rows as columns, and the names of those of integers or of text that have gaps.
    fn columns<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyDict>, Vec<String>)> {
        py.detach(|| Rows::of(self.document.answer.report(), self.threads)).map_err(exception)?.into_arrays(py)
    }

    /// The doubts about the data and the result.
    fn warnings(&self) -> Vec<String> {
        self.document.warnings().iter().map(|warning| reworded(warning)).collect()
    }

    /// How the data were read, and which rows were left out.
    fn notes(&self) -> Vec<String> {
        self.notes.iter().chain(&self.document.notes(Format::Json)).map(|note| reworded(note)).collect()
    }

    /// The report.
    fn text(&self, py: Python<'_>) -> PyResult<String> {
        let mut bytes = Vec::new();
        py.detach(|| self.document.print(Format::Text, &mut bytes))?;
        let respelt = |line: &str| match REMARKS.iter().any(|remark| line.starts_with(remark)) {
            true => reworded(line),
            false => line.to_owned(),
        };
        Ok(String::from_utf8_lossy(&bytes).lines().map(respelt).collect::<Vec<_>>().join("\n"))
    }

    /// The report for a notebook.
    fn html(&self, py: Python<'_>) -> String {
        py.detach(|| self.document.html(reworded))
    }

    /// The picture, unless the result holds nothing to draw.
    fn svg(&self, py: Python<'_>) -> PyResult<Option<String>> {
        match py.detach(|| self.document.svg()) {
            Err(Error::Setting { .. }) => Ok(None),
            drawn => drawn.map(Some).map_err(exception),
        }
    }
}
