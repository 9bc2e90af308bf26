//! The shape of a sum over pairs, Σ aᵢⱼ b_π(i)π(j).

mod dense;
mod height;
mod tails;

pub use dense::Pairwise;
