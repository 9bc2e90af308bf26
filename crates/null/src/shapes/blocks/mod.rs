//! The agreement of independently permuted blocks.

mod approximations;
mod height;
mod mean_squares;
mod moments;
mod ranks;
mod sampler;
mod shape;

#[doc(hidden)]
pub use mean_squares::MeanSquares;
#[doc(hidden)]
pub use ranks::BlockRanks;
pub use shape::Blocks;
