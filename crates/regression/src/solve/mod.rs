//! The minimisers that the fits share.

pub(crate) mod cutting_planes;
pub(crate) mod euclidean;
pub(crate) mod l1;
mod simplex;
pub(crate) mod trimmed;

/// What a watcher is told while a solver iterates.
pub(crate) const TASK: &str = "fitting";
