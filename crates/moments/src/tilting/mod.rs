//! Saddlepoint tails from a cumulant generating function, for sums that have no closed form for their saddlepoint.
//!
//! Tilting a law by θ weighs each arrangement by e^(θT). The tilt whose mean is the threshold makes the tail typical,
//! and the cost of that tilt gives its probability. Independent strata tilt on their own, so their functions add up.

mod bins;
mod concordance;
mod cumulant;
mod draws;
mod margins;
mod small_stratum;
#[cfg(test)]
mod tests;

pub use bins::binned;
pub use concordance::{TiedConcordance, UntiedConcordance};
pub use cumulant::{Cumulant, IndependentSum, Side, Tilted, tail};
pub use draws::Draws;
pub use margins::CellSum;
pub use small_stratum::products;

/// Distinct values, each with its positive count.
pub type Classes = [(f64, f64)];

/// The classes of the midranks, less a half, of ties with these `sizes`.
pub(crate) fn midranks(sizes: &[u64]) -> Vec<(f64, f64)> {
    let midrank = |below: &mut f64, &size: &u64| {
        *below += size as f64;
        Some((*below - size as f64 / 2.0, size as f64))
    };
    sizes.iter().scan(0.0, midrank).collect()
}
