//! Statistics of two rankings that look at more than pairs.

pub(crate) mod named;
