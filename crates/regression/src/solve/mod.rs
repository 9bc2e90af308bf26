//! The minimisers that the fits share.

pub(crate) mod cutting_planes;
pub(crate) mod euclidean;
pub(crate) mod l1;
mod simplex;
pub(crate) mod trimmed;
