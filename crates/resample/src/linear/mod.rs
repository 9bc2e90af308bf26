//! Linear statistics and sign flips.
//!
//! A random subset or pattern of signs is a bit mask, 64 observations to a random word, and its sum takes one
//! look-up in a table for every eight observations.

mod mask_sums;
mod sampler;
mod signs;
mod subsets;
#[cfg(test)]
mod tests;

pub use sampler::LinearSampler;
pub use signs::SignSampler;
