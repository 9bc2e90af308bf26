//! The shape of a function of the groups' sums.

mod approximations;
mod between;
mod height;
mod sampler;
mod shape;
mod uneven_blocks;

pub use shape::GroupSums;
#[doc(hidden)]
pub use uneven_blocks::UnevenBlocks;
