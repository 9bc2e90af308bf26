//! Counting the arrangements by a sum over pairs, Q = Σ aᵢⱼ b_π(i)π(j) for j < i.
//!
//! Observations are labelled depth first, and each adds its terms with those before it. Observations with equal rows
//! are placed together, and of groups that can change places only one order is tried.

mod search;
mod shares;
mod tree;
mod twins;

pub use shares::{labellings, pairings};
