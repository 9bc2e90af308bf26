//! Several tests at once: one set of [`Arrangements`] for many statistics, their [`Combination`], and the adjustment of
//! a list of p-values.

mod arrangements;
mod combination;
mod p_adjust;

pub use arrangements::{Arrangements, Piece, Scheme};
pub use combination::*;
pub use p_adjust::*;
