//! Tiny two-sample p-values.
