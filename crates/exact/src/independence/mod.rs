//! Statistics of two rankings that look at more than pairs.
//!
//! Hoeffding's D, the B of Blum, Kiefer and Rosenblatt, and the variance of Kendall's tau are all sums over the
//! observations of a term that depends on how the others fall into the [`Quadrants`] around it. [`QuadrantSum`]
//! counts the null distribution of any such sum.

pub(crate) mod named;
mod quadrant_sum;
mod quadrants;
mod studentized;

pub use quadrant_sum::QuadrantSum;
pub use quadrants::{Place, Quadrants};
pub use studentized::StudentizedTau;

const TASK: &str = "the exact distribution";
