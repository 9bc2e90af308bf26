//! Where a call is run.
//!
//! Each call that is not brief has a pool of threads of its own. So none outlives it to be lost in a fork, and calls from
//! several threads do not queue behind each other.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use permstat::{Error, Inference, Limits, NullCache, parallel};
use permstat_catalogue::Response;
use permstat_cli::on_threads;
use pyo3::prelude::*;

use super::call::Call;
use super::distribution::Law;
use super::document::Document;
use super::watch::Watch;

/// Work that ends within this is not worth the threads, which take about a fifth of it to start.
const BRIEF: Duration = Duration::from_millis(1);

/// The bytes of the exact distributions that a thread keeps between its brief calls.
const CACHE_BYTES: f64 = 4e6;

thread_local! {
    /// No other thread can hold its lock at a fork.
    static CACHE: NullCache = NullCache::with_max_memory(CACHE_BYTES);
}

/// Runs a `call` on so many `threads`. It also says whether that was brief.
#[pyfunction]
pub(super) fn run(
    call: &Bound<PyAny>,
    threads: Option<usize>,
    watch: &Watch,
    is_for_plot: bool,
) -> PyResult<(Document, bool)> {
    let py = call.py();
    let (response, time) = Call::new(call)?.answered(py, |request| {
        on_threads(threads, || {
            let start = Instant::now();
            (request.limits(watch.limits()).for_plot(is_for_plot).run(), start.elapsed())
        })
    })?;
    Ok((Document::of(py, response, threads)?, time < BRIEF))
}

/// Runs a `call` on this thread alone, but gives up if it turns out not to be brief. It also says whether it was.
#[pyfunction]
pub(super) fn run_briefly(call: &Bound<PyAny>) -> PyResult<(Option<Document>, bool)> {
    let py = call.py();
    let start = Instant::now();
    let watcher = move |_| if start.elapsed() < BRIEF { ControlFlow::Continue(()) } else { ControlFlow::Break(()) };
    let inference = CACHE.with(|cache| Inference::default().cache(cache)).limits(Limits::default().watch(watcher));
    let response =
        Call::new(call)?.answered(py, |request| Ok(parallel::alone(|| request.inference(&inference).run())))?;
    match response {
        Response { document: Err(Error::Cancelled), .. } => Ok((None, false)),
        response => Ok((Some(Document::of(py, response, Some(1))?), start.elapsed() < BRIEF)),
    }
}

/// Builds the distribution that a `call` of a tool is about.
#[pyfunction]
pub(super) fn run_distribution(call: &Bound<PyAny>, threads: Option<usize>, watch: &Watch) -> PyResult<Law> {
    Call::new(call)?.answered(call.py(), |request| {
        on_threads(threads, || {
            request.limits(watch.limits()).distribution().map(|(title, null)| Law::new(title, null))
        })?
    })
}
