//! Reproducible shuffles, subsets, sign flips, random tables, bootstrap and splitting.

pub mod linear;
pub mod pairwise;
pub mod splitting;
pub mod table;
