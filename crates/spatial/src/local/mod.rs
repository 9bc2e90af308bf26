//! The test of each location.
//!
//! A location keeps its own value, and its neighbours' are drawn from the `others`. That is the `shape` which
//! `locations` tests for each in turn.

mod bound;
mod locations;
mod others;
mod shape;

pub(crate) use bound::bound_parts;
pub(crate) use locations::test;
pub use locations::{LocalDetails, LocalRow};
