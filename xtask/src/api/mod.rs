//! The public API of the library crates: a listing that a review can compare, and a fence around what is released.
//!
//! The compiler's own description is read, so what macros and derives write is seen like all else. What is
//! `#[doc(hidden)]`, where it is declared or re-exported, serves the other crates and is not promised.

mod compare;
mod exports;
mod libraries;
mod listing;
mod promises;
mod released;
mod spelling;
mod task;
#[cfg(test)]
mod tests;
mod visible;

pub(crate) use task::run;
