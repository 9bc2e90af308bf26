//! Correlation, concordance and trend, with exact p-values under ties.

mod judges;
mod mcc;
mod settings;
mod two_variables;

pub use judges::*;
pub use mcc::*;
pub use permstat_null::{Alternative, Error, Grouping, Groups, Inference, Method, Outcome, Result, Table, Variables};
pub use two_variables::*;
