//! Least-squares, LAD, rank-based and robust regression, with their tests.
