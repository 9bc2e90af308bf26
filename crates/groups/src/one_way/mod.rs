//! Any difference among several groups.

mod after_blocks;
mod anova;
mod kruskal_wallis;
mod rust_fligner;

pub use anova::{Anova, AnovaDetails, AnovaVariant};
pub use kruskal_wallis::{KruskalWallis, KruskalWallisDetails, KruskalWallisRow};
pub use rust_fligner::{RustFligner, RustFlignerDetails};
