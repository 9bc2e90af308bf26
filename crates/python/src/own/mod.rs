//! The test of a statistic that the user has written: a `design` says how its samples are rearranged, and `testing`
//! evaluates it on many arrangements at a time.

mod design;
mod testing;
#[cfg(test)]
mod tests;

pub use design::Design;
pub use testing::{Findings, OwnTest, Statistic};
