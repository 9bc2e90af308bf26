//! Ordered and umbrella alternatives.
