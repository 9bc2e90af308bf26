//! The shapes of null distribution. Each implements [`Shape`] by handing its scores to the engines of the lower crates.
//! What several of them share is in `climbing` for splitting, and in `sphere` and `tilted` for saddlepoints.

mod blocks;
mod climbing;
mod custom;
mod group_sums;
mod linear;
mod ordered_pairs;
mod pairwise;
mod score_tables;
mod shape;
mod sphere;
mod table;
mod tilted;

pub use blocks::*;
#[doc(hidden)]
pub use climbing::Ascent;
pub use custom::Custom;
pub use group_sums::*;
pub use linear::*;
pub use ordered_pairs::*;
pub use pairwise::*;
pub use shape::Shape;
pub use table::*;
