//! Fits of several responses at once.

mod hettmansperger_randles;
mod responses;
mod var;

pub use hettmansperger_randles::{HettmanspergerRandles, HettmanspergerRandlesDetails, HettmanspergerRandlesVariant};
pub use var::{RankVar, RankVarDetails, RankVarVariant};
