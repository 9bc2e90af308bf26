//! Correlation, concordance and trend, with exact p-values under ties.

mod judges;
mod mcc;
mod two_variables;

pub use judges::*;
pub use mcc::*;
pub use two_variables::*;
