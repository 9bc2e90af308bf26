//! Sampling a sum over pairs, Q = Σ aᵢⱼ b_π(i)π(j) for j < i.
//!
//! A batch of resamples meets each row of the first matrix while that row is in the nearest cache, so the matrix is
//! read once for the batch. The order of the additions is fixed, so a sum is the same on every processor.

mod grouped;
mod paired;
mod row;
mod sampler;

pub use permstat_core::Symmetric;
pub use sampler::PairSampler;
