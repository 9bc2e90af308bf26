//! Rank tests in complete blocks.

mod complete;
mod friedman;
mod page;
#[cfg(test)]
mod tests;

pub use friedman::{Friedman, FriedmanDetails, FriedmanRow};
pub use page::{Page, PageDetails};
