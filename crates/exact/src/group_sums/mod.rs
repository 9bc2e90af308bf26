//! Functions of the groups' sums.
//!
//! [`JointSums`] is the joint law of the sums, with ties and strata. It counts in dense tables where the scores lie
//! on a narrow lattice, as ranks do, and otherwise sweeps over the blocks of ties from both ends. [`Family`] holds
//! the pairs of groups in a multiple comparison, and counts the law of the largest difference among them.

mod family;
mod forecast;
mod joint_sums;
pub(crate) mod named;
mod pair_tables;
mod sum_tables;
mod sweep;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use family::Family;
pub use joint_sums::JointSums;

const TASK: &str = "the exact distribution of the group sums";
