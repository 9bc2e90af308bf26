//! The shape of a function of the groups' sums.

mod approximations;
mod between;
mod height;
mod sampler;
mod shape;
mod tallied;
mod uneven_blocks;

pub use shape::GroupSums;
pub use tallied::TalliedBetween;
#[doc(hidden)]
pub use uneven_blocks::UnevenBlocks;
