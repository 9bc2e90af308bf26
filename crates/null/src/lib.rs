//! Exact, sampled and approximate permutation p-values for any statistic.

mod blocks;
mod combination;
mod group_sums;
mod linear;
mod ordered_pairs;
mod pairwise;
mod table;

pub use blocks::*;
pub use combination::*;
pub use group_sums::*;
pub use linear::*;
pub use ordered_pairs::*;
pub use pairwise::*;
pub use table::*;
