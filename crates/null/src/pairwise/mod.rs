//! The shape of a sum over pairs, Σ aᵢⱼ b_π(i)π(j).

mod dense;
mod tails;
#[cfg(test)]
mod tests;

pub use dense::Pairwise;
