//! Saddlepoint approximations, which keep their relative accuracy far into the tail.
//!
//! Weighing each arrangement by e^(θT) tilts the law of T. Under the tilt whose mean is the threshold, the tail lies in
//! the middle of the law, where a normal approximation is good. Undoing the tilt gives the tail with about that
//! relative error. The statistics here have their own equations for the tilt; others go through
//! [`tilting`](crate::tilting).

mod cholesky;
mod formula;
mod linear;
mod rank_sum;
mod sign_flips;

pub use formula::lugannani_rice;
pub(crate) use formula::on_lattice;
pub use linear::LinearSaddlepoint;
pub use rank_sum::{RankSumTail, RankSumTails};
pub use sign_flips::SignFlipSaddlepoint;
