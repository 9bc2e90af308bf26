//! Tiny p-values for a difference or a ratio of two means (Segal 2017).

mod extrapolation;
mod parametric;
mod partitions;
mod procedure;
mod splits;

pub use partitions::fast_perm_group_size;
pub use procedure::{FastPerm, FastPermDetails, FastPermVariant};
