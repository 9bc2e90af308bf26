//! Concordant less discordant pairs.

mod approximations;
mod height;
mod ratio;
mod sampler;
mod shape;
mod totals;
mod weighted;

pub use permstat_exact::ordered_pairs::PairWeights;
pub use ratio::PairRatio;
pub use shape::OrderedPairs;
pub use totals::PairTotals;
