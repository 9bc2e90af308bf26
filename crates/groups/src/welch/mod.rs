//! Welch's t and F, in which each group has a variance of its own, and their permutation law.

mod sampler;
mod shape;
mod statistic;

pub(crate) use shape::Welch;
pub(crate) use statistic::Form;
