//! Linear statistics and sign flips.

pub(crate) mod named;
