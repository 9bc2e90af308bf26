//! Independent orders in several blocks.

mod by_block;
mod design;
mod footrule;
mod last_block;
pub(crate) mod named;
mod preferences;
mod unanimity;

pub use design::{BlockDesign, Likeness, Margin};
pub use preferences::Preferences;
pub use unanimity::Unanimity;

const TASK: &str = "the exact distribution over the orders in blocks";
