//! Rank tests in complete blocks.

mod complete;
mod friedman;
mod page;

pub use friedman::{Friedman, FriedmanDetails, FriedmanRow};
pub use page::{Page, PageDetails};
