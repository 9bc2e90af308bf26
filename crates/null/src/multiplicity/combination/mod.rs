//! Several statistics over one set of arrangements: nonparametric combination and permutation adjustment.

mod combine;
mod counter;
mod engine;
mod orbit;
mod partials;
#[cfg(test)]
mod tests;
mod weighted_sums;

pub use combine::{Combine, Familywise};
pub use engine::{Combination, Combined};
pub use orbit::Orbit;
pub use partials::{Batch, Partials, PartialsFn};
pub use weighted_sums::WeightedSums;
