//! Progress and cancelling, between the threads that work and the one that waits.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use permstat::{Limits, Progress};
use pyo3::prelude::*;

/// What is known of one run. The work never calls Python: it leaves its progress here, and Python looks.
#[pyclass(frozen, module = "permstat._native")]
#[derive(Default)]
pub(super) struct Watch(Arc<Shared>);

#[derive(Default)]
struct Shared {
    is_cancelled: AtomicBool,
    latest: Mutex<Option<Progress>>,
}

#[pymethods]
impl Watch {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    /// Asks the work to end.
    pub(super) fn cancel(&self) {
        self.0.is_cancelled.store(true, Relaxed);
    }

    /// What is being computed, and the share of it that is done.
    fn progress(&self) -> (&'static str, f64) {
        let latest = *self.0.latest.lock().unwrap_or_else(PoisonError::into_inner);
        latest.map_or(("reading", 0.0), |progress| (progress.task, progress.done / progress.total))
    }
}

impl Watch {
    /// The default limits, reporting here.
    pub(super) fn limits(&self) -> Limits {
        let shared = Arc::clone(&self.0);
        Limits::default().watch(move |progress| {
            *shared.latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
            if shared.is_cancelled.load(Relaxed) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })
    }
}
