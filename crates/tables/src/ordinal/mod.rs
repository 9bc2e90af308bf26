//! Tests and measures for tables with ordered categories.

mod cochran_armitage;
mod dominance;
mod freeman_theta;
mod pairs;
mod piccarreta_tau;
mod ridit;
mod score_sum;
mod upper_sets;

pub use cochran_armitage::{CochranArmitage, CochranArmitageDetails, TrendScores};
pub use dominance::{OrdinalDominance, OrdinalDominanceDetails, OrdinalDominanceVariant};
pub use freeman_theta::{FreemanTheta, FreemanThetaDetails};
pub use piccarreta_tau::{PiccarretaTau, PiccarretaTauDetails};
pub use ridit::{Ridit, RiditDetails, RiditReferenceSet};
pub(crate) use score_sum::{ScoreSum, Stratum};
