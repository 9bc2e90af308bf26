//! Measures of association in 2 × 2 tables, and tests on several of them.

mod cells;
mod conditional;
mod interactions;
mod kraemer_kappa;
mod mantel_haenszel;
mod odds_ratio;
mod percentage_difference;
mod phi;
mod tetrachoric;
mod yule;

pub(crate) use cells::Fourfold;
pub(crate) use conditional::conditional_odds_ratio;
pub use interactions::TableInteractions;
pub use kraemer_kappa::{KraemerKappa, KraemerKappaDetails};
pub use mantel_haenszel::{MantelHaenszel, MantelHaenszelDetails};
pub use odds_ratio::{OddsRatio, OddsRatioDetails};
pub use percentage_difference::{PercentageDifference, PercentageDifferenceDetails};
pub use phi::{Phi, PhiDetails};
pub use tetrachoric::{Tetrachoric, TetrachoricDetails};
pub use yule::{Yule, YuleDetails, YuleVariant};
