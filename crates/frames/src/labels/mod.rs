//! Labels of groups, rows and samples: `coding` makes groups of cells, `numbers` says which spellings are one label,
//! `matching` finds a label among others, and `review` warns of those that are probably mistakes.

mod coding;
mod matching;
mod numbers;
mod review;

pub(crate) use coding::with_points;
pub use coding::{grouping, in_order_of_time, look_measured, pooled};
pub use matching::{Index, places, respelt};
pub(crate) use numbers::is_padded;
pub use numbers::number_of;
pub use review::review;
pub(crate) use review::review_choice;
