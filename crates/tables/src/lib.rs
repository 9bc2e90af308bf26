//! Exact tests and measures for contingency tables, agreement and goodness of fit.

mod agreement;
mod fourfold;
mod nominal;
mod ordinal;

pub use agreement::*;
pub use fourfold::*;
pub use nominal::*;
pub use ordinal::*;
