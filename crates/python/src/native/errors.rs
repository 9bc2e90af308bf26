//! Errors as Python's exceptions, which name keywords.

use permstat_catalogue::render::escape;
use permstat_catalogue::{Error, with_flags};
use pyo3::exceptions::{PyKeyboardInterrupt, PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::interface::in_keywords;

pyo3::import_exception!(permstat._errors, BeyondReach);
pyo3::import_exception!(permstat._errors, DataError);

/// A note, a warning or the message of an error, as it is said in Python.
pub(super) fn reworded(text: &str) -> String {
    escape::terminal(&in_keywords(text))
}

pub(super) fn exception(error: Error) -> PyErr {
    let message = reworded(&with_flags(&error));
    // A setting that is no keyword, such as the name of a distribution, has kept its dashes.
    let message = message.trim_start_matches("--").replace(": is required", " is required");
    let message = message.replace("flags such as", "keywords such as").replace("other flags", "other keywords");
    match error {
        Error::Setting { reason, .. } if reason.starts_with("is required") => PyTypeError::new_err(message),
        Error::Setting { .. } => PyValueError::new_err(message),
        Error::BeyondReach { .. } => BeyondReach::new_err(message),
        Error::Cancelled => PyKeyboardInterrupt::new_err(()),
        _ => DataError::new_err(message),
    }
}

/// The exception with the `remarks` on reading the data as its notes, since those often explain it.
pub(super) fn exception_with<'r>(py: Python<'_>, error: Error, remarks: impl Iterator<Item = &'r String>) -> PyErr {
    let exception = exception(error);
    for remark in remarks {
        // Without its note the exception is still the one to raise.
        let _ = exception.value(py).call_method1("add_note", (reworded(remark),));
    }
    exception
}
