//! Random counts and random tables, at a cost that does not grow with the number of observations.

mod binomial_rows;
mod counts;
mod margins;
#[cfg(test)]
mod tests;

pub use counts::{binomial, hypergeometric, multinomial};
pub use margins::{RandomTables, TableSampler};
