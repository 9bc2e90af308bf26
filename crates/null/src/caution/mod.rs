//! Warnings about data on which a valid p-value is easily misread.
//!
//! Each rule is a function that gives the warning or `None`. It takes a pass or two over the data, never fails, and
//! says what to do instead.

mod design;
mod digits;
mod spread;
#[cfg(test)]
mod tests;
mod ties;

pub use design::{confounded, measurement_as_groups, unequal_errors};
pub use digits::{broken_sums, broken_sums_in_any, broken_ties};
pub use spread::{Compared, unequal_dispersions, unequal_spreads, unequal_spreads_in_any};
pub use ties::{tied_neighbors, tied_shift, zeros_in_estimate};
