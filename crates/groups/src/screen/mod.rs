//! The Mann-Whitney test of every feature of a matrix, for each group.
//!
//! A `matrix` gives each feature's non-zero values through one of its `layouts`. They are ranked once for all `contrasts`,
//! whose `p_values` follow from the ties alone, and a `stream` collects the rows.

mod contrasts;
mod layouts;
mod matrix;
mod p_values;
mod procedure;
mod stream;

pub use matrix::FeatureMatrix;
pub use procedure::{RankScreen, RankScreenDetails, RankScreenRow};
pub use stream::RankStream;
