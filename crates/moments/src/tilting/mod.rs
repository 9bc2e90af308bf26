//! Saddlepoint tails from a cumulant generating function, for sums that have no closed form for their saddlepoint.
//!
//! Tilting a law by θ weighs each arrangement by e^(θT). The tilt whose mean is the threshold makes the tail typical,
//! and the cost of that tilt gives its probability. Independent strata tilt on their own, so their functions add up.

mod bins;
mod classes;
mod concordance;
mod cumulant;
mod draws;
mod margins;
mod small_stratum;
#[cfg(test)]
mod tests;

pub use bins::binned;
pub use classes::Classes;
pub(crate) use classes::midranks;
pub use concordance::{TiedConcordance, UntiedConcordance};
pub use cumulant::{Cumulant, IndependentSum, Side, Tilted, tail};
pub use draws::Draws;
pub use margins::CellSum;
pub use small_stratum::products;
