//! The shape of a sum over pairs, Σ aᵢⱼ b_π(i)π(j).

mod dense;
mod height;
mod tails;
#[cfg(test)]
mod tests;

pub use dense::Pairwise;
