//! Exact tails of statistics on tables of counts.
//!
//! - [`Interaction`]: a table with one free cell, by recursion.
//! - [`Network`]: a sum over the cells or the columns of a table with fixed margins, or over multinomial counts.
//! - [`Tables`]: plain enumeration, for any statistic.

mod categories;
mod columns;
mod floors;
mod halves;
mod interaction;
mod multinomials;
mod network;
mod splits;
mod tables;
mod walk;

#[doc(hidden)]
pub use interaction::Interaction;
pub use network::{ColumnTerm, Network};
pub use tables::Tables;

const TASK: &str = "the exact test of the table";
