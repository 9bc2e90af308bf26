//! The largest of several normal variables, as multiple comparisons need it.

mod correlated;
mod differences;

pub use correlated::upper_tail_of_maximum;
pub use differences::LargestDifference;
