//! Concordant less discordant pairs: Mann-Whitney counts, their weighted sums, and Kendall's S.
//!
//! [`GaussianProduct`] is the law of an untied count. [`PairSum`] is that of any weighted sum of counts, with ties
//! and strata, and [`PairSums`] the joint law of several.

mod coefficients;
mod contour;
mod gaussian;
mod lattice;
mod moving_sums;
pub(crate) mod named;
mod pair_sum;
mod pair_sums;
mod polynomial;
mod sweep;
mod unknown_peak;
mod weights;

pub use gaussian::GaussianProduct;
pub use pair_sum::{PairSum, Stratum};
pub use pair_sums::PairSums;
#[doc(hidden)]
pub use unknown_peak::UnknownPeak;
pub use weights::PairWeights;

const TASK: &str = "the exact distribution of the pair counts";
