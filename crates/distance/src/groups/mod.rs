//! Do the groups differ?

mod anosim;
mod commensuration;
mod design;
mod energy;
mod mrbp;
mod mrpp;
mod permanova;
mod sums;

pub use anosim::{Anosim, AnosimDetails};
pub use commensuration::Commensuration;
pub use energy::{Energy, EnergyDetails, EnergyVariant};
pub use mrbp::Mrbp;
pub use mrpp::{GroupWeights, Mrpp, MrppDetails, MrppRow};
pub use permanova::{Permanova, PermanovaDetails};
