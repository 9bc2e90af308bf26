//! Exact null distributions and critical values of permutation and rank statistics.

pub mod blocks;
pub mod group_sums;
pub mod independence;
pub mod linear;
pub mod ordered_pairs;
pub mod pairwise;
pub mod table;
