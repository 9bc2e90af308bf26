//! The test of a statistic that is written in Python.

use std::sync::OnceLock;

use numpy::{PyArray1, PyReadonlyArray1};
use permstat::{Error, Grouping, Inference, Limits, Result};
use permstat_catalogue::declare::With;
use permstat_catalogue::declare::options::{MAX_MEMORY, MAX_WORK};
use permstat_catalogue::render::{self, Answer, Envelope};
use pyo3::prelude::*;

use super::document::Document;
use super::errors::exception;
use super::watch::Watch;
use crate::own::{Design, Findings, OwnTest};

/// What `_own_statistic.py` has made of the arguments.
#[derive(FromPyObject)]
pub(super) struct Settings {
    name: String,
    permutation_type: String,
    sizes: Vec<usize>,
    blocks: Option<Vec<usize>>,
    method: String,
    alternative: String,
    /// Their number, or the population of splitting.
    resamples: Option<u64>,
    seed: Option<u64>,
    batch: usize,
    largest: f64,
    max_work: Option<String>,
    max_memory: Option<String>,
}

impl Settings {
    fn design(&self) -> Result<Design> {
        Design::new(&self.permutation_type, &self.sizes, self.blocks.as_ref().map(Grouping::from_labels).as_ref())
    }

    fn inference(&self, watch: &Watch) -> Result<Inference> {
        let steps = self.max_work.as_ref().map_or(Ok(None), |text| MAX_WORK.read(text))?;
        let bytes = self.max_memory.as_ref().map_or(Ok(None), |text| MAX_MEMORY.read(text))?;
        let limits = watch.limits().with(steps, Limits::max_work).with(bytes, Limits::max_memory);
        let inference = Inference::default().method(self.method.parse()?).alternative(self.alternative.parse()?);
        Ok(inference.with(self.resamples, Inference::resamples).with(self.seed, Inference::seed).limits(limits))
    }
}

/// Tests the statistic that `evaluate` gives for each row of indexes, which it gets end to end. It returns the result
/// and any null distribution.
#[pyfunction]
pub(super) fn permutation_test<'py>(
    py: Python<'py>,
    settings: Settings,
    evaluate: Py<PyAny>,
    watch: &Watch,
) -> PyResult<(Document, Option<Bound<'py, PyArray1<f64>>>)> {
    let raised = OnceLock::new();
    let statistic = |indexes: Vec<usize>| {
        let values = Python::attach(|py| {
            let indexes = PyArray1::from_iter(py, indexes.into_iter().map(|index| index as isize));
            let values = evaluate.bind(py).call1((indexes,))?;
            PyResult::Ok(values.extract::<PyReadonlyArray1<f64>>()?.as_slice()?.to_vec())
        });
        values.map_err(|exception| {
            raised.get_or_init(|| exception);
            watch.cancel();
            Error::Cancelled
        })
    };
    let found = py.detach(|| {
        let design = settings.design()?;
        OwnTest::new(&design, &statistic, &settings.name)
            .at_most(settings.batch)
            .scale(settings.largest)
            .test(&settings.inference(watch)?)
    });
    let Findings { outcome, null_distribution } =
        found.map_err(|error| raised.into_inner().unwrap_or_else(|| exception(error)))?;
    let envelope = Envelope {
        procedure: "permutation-test",
        dropped_rows: None,
        choice: None,
        warnings: Vec::new(),
        timing: None,
    };
    let document = Document::new(render::Document { answer: Answer::new(outcome), envelope });
    Ok((document, null_distribution.map(|values| PyArray1::from_vec(py, values))))
}
