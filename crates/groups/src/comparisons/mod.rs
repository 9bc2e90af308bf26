//! Which groups differ: all pairs, or each against a control.

mod anova_posthoc;
mod closed;
mod dunn;
mod nemenyi;
mod pairs;
mod shaffer;
mod simultaneous;
mod spjotvoll;
mod steel_dwass;

pub use anova_posthoc::{AnovaPosthoc, AnovaPosthocVariant, PairAdjustment};
pub use dunn::Dunn;
pub use nemenyi::Nemenyi;
pub use spjotvoll::{Spjotvoll, SpjotvollRow, SpjotvollVariant};
pub use steel_dwass::{SteelDwass, SteelDwassDetails};
