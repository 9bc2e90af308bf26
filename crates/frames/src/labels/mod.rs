//! Labels of groups, rows and samples: `coding` makes groups of cells, `numbers` says which spellings are one label,
//! `matching` finds a label among others, `amounts` tells measurements from categories, and `review`
//! warns of those that are probably mistakes.

mod amounts;
mod coding;
mod matching;
mod numbers;
mod review;

pub use amounts::{are_seasons, look_measured};
pub(crate) use coding::with_points;
pub use coding::{grouping, in_order_of_time, pooled};
pub use matching::{Index, number_with_either_mark, places, respelt};
pub(crate) use numbers::is_padded;
pub use numbers::{number_of, truth_of};
pub use review::review;
pub(crate) use review::review_choice;
