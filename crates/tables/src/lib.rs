//! Exact tests and measures for contingency tables, agreement and goodness of fit.

mod agreement;
mod fourfold;
mod nominal;
mod ordinal;
#[cfg(test)]
mod tests;

pub use agreement::*;
pub use fourfold::*;
pub use nominal::*;
pub use ordinal::*;
pub use permstat_null::{Alternative, Error, Grouping, Inference, Method, Outcome, Result, Table};
