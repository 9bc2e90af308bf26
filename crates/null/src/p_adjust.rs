//! Adjustment of a list of p-values.
