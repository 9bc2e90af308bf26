//! A call from Python as a request to the catalogue.

use std::path::PathBuf;

use permstat::Result;
use permstat_catalogue::frames::{Dataset, Source};
use permstat_catalogue::{Neighbors, Request, TOOLS};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::PyString;

use super::columns::{Part, dataset};
use super::errors::exception;
use super::features::Features;
use super::neighbors::neighbors;

/// What `_call.py` has made of the arguments. It keeps the arrays alive, and borrowed, while a request uses them.
pub(super) struct Call<'py> {
    command: PyBackedStr,
    /// The data, or the name of a tool's distribution.
    first: Input<'py>,
    options: Vec<(PyBackedStr, PyBackedStr)>,
    sources: Vec<(PyBackedStr, Input<'py>)>,
    features: Option<Features<'py>>,
    neighbors: Option<Neighbors>,
    folder: Option<PathBuf>,
}

enum Input<'py> {
    Text(String),
    /// With what messages call them.
    Columns(PyBackedStr, Vec<Part<'py>>),
}

impl<'py> Input<'py> {
    fn new(input: &Bound<'py, PyAny>) -> PyResult<Self> {
        if input.is_instance_of::<PyString>() {
            return input.extract().map(Self::Text);
        }
        let (name, parts): (PyBackedStr, Vec<Bound<PyAny>>) = input.extract()?;
        Ok(Self::Columns(name, parts.iter().map(Part::new).collect::<PyResult<_>>()?))
    }

    fn opened(&self) -> PyResult<Opened<'_>> {
        match self {
            Self::Text(text) => Ok(Opened::Text(text)),
            Self::Columns(name, parts) => dataset(name, parts).map(Opened::Columns),
        }
    }
}

/// An [`Input`] that no longer needs the interpreter.
enum Opened<'a> {
    Text(&'a str),
    Columns(Dataset<'a>),
}

impl Opened<'_> {
    fn source(&self) -> Source<'_> {
        match self {
            Self::Text(path) => Source::File((*path).to_owned()),
            Self::Columns(dataset) => Source::Memory(dataset),
        }
    }
}

impl<'py> Call<'py> {
    pub(super) fn new(call: &Bound<'py, PyAny>) -> PyResult<Self> {
        type Any<'py> = Bound<'py, PyAny>;
        let (command, first, options, sources, features, links, folder): (_, Any, _, Vec<(_, Any)>, _, Option<Any>, _) =
            call.extract()?;
        let sources = sources.into_iter().map(|(flag, input)| Ok((flag, Input::new(&input)?)));
        Ok(Self {
            command,
            first: Input::new(&first)?,
            options,
            sources: sources.collect::<PyResult<_>>()?,
            features,
            neighbors: links.as_ref().map(neighbors).transpose()?,
            folder,
        })
    }

    /// What `answer` makes of the request, while other threads have the interpreter.
    pub(super) fn answered<T: Send>(
        &self,
        py: Python<'_>,
        answer: impl FnOnce(Request) -> Result<T> + Send,
    ) -> PyResult<T> {
        let Self { command, options, neighbors, folder, .. } = self;
        let first = self.first.opened()?;
        let sources = self.sources.iter().map(|(flag, input)| Ok((flag, input.opened()?)));
        let sources = sources.collect::<PyResult<Vec<_>>>()?;
        let features = self.features.as_ref().map(Features::deferred).transpose()?;
        let answered = py.detach(|| {
            let mut request = match first {
                Opened::Text(subject) if TOOLS.iter().any(|tool| tool.name == &**command) => {
                    Request::tool(command, subject)?
                }
                _ => Request::new(command, first.source())?,
            };
            for (flag, value) in options {
                request = request.option(flag, value)?;
            }
            for (flag, source) in &sources {
                request = request.source(flag, source.source())?;
            }
            if let Some(features) = features {
                request = request.features(features()?);
            }
            if let Some(neighbors) = neighbors {
                request = request.neighbors(neighbors)?;
            }
            answer(request.folder(folder.clone().unwrap_or_default()))
        });
        answered.map_err(exception)
    }
}
