//! Sums over the pairs of two matrices.
