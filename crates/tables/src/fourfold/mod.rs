//! Two-by-two tables.
