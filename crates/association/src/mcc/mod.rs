//! Moment-corrected correlation: the permutation test of r without permuting, for one predictor or millions.

mod curves;
mod design;
mod interval;
mod kernels;
mod plan;
mod screen;
mod single;
#[cfg(test)]
mod tests;

pub use curves::MccVariant;
pub use screen::{MccScreen, MccScreenDetails, MccScreenRow, MccStream};
pub use single::{Mcc, MccDetails};
