//! The exact mean, variance and skewness of chi-square statistics.
//!
//! Pearson's statistic is Σ (O − E)²/E, and Zelterman's is Σ O(O − 1)/E.

mod fit;
mod independence;

pub use fit::{pearson_fit, zelterman_fit};
pub use independence::{pearson, zelterman};
