//! The shape of a function of the groups' sums.

mod approximations;
mod between;
mod height;
mod sampler;
mod shape;
#[cfg(test)]
mod tests;

pub use shape::GroupSums;
