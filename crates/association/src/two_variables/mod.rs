//! Association of two variables.
