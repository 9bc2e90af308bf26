//! Multiple comparisons.
