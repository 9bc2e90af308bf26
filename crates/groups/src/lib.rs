//! Exact and permutation tests of one response across groups, pairs and blocks.

mod blocks;
mod cholesky;
mod comparisons;
mod designs;
mod fast_perm;
mod layout;
mod one_way;
mod ordered;
mod two_samples;

pub use blocks::*;
pub use comparisons::*;
pub use designs::*;
pub use fast_perm::*;
pub use one_way::*;
pub use ordered::*;
pub use permstat_null::{Alternative, Error, Grouping, Groups, Inference, Method, Outcome, Result, Variables};
pub use two_samples::*;
