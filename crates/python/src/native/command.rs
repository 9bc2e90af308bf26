//! The `permstat` command, for the script that the wheel installs.

use std::ffi::OsString;

use permstat_cli::Guarded;
use pyo3::prelude::*;

// It counts nothing unless the command sets a cap, and serves only this module's own allocations.
#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

/// Runs a command line on the streams of the process, and returns the exit status.
#[pyfunction]
pub(super) fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| permstat_cli::run_in_process(&arguments))
}
