//! Linear statistics and sign flips.
//!
//! A [`LinearSum`] adds independent [`Summand`]s, such as strata. Each recursion carries generating polynomials of
//! the partial sum, dense where the sums lie close together and sparse where they do not. A tail never needs the
//! whole law: two halves are built apart and meet in the middle. Every recursion is first run on the extents of its
//! polynomials alone, which gives its cost before anything is allocated.

mod algebra;
mod assignment;
mod breakpoints;
mod level;
pub(crate) mod named;
mod polynomial;
mod signed_rank;
mod spearman;
mod subsets;
mod sum;
mod summand;

#[doc(hidden)]
pub use breakpoints::Breakpoints;
#[doc(hidden)]
pub use signed_rank::signed_rank_lower_critical_value;
pub use sum::LinearSum;
pub use summand::Summand;

const TASK: &str = "the exact test";
