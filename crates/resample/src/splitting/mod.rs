//! Adaptive multilevel splitting, which estimates a tail that is too small to be hit by resampling.
//!
//! A population of random arrangements is ordered by [`Height`]. The lower half is dropped, which sets a level. Each
//! survivor is copied, and the copy wanders by swaps or flips that keep it above the level. Every such round halves
//! the share of all arrangements that the population stands for, so a tail of 10⁻³⁰ is reached in a hundred rounds.
//! Equal heights are ordered by a random key, so a round halves the share also where the statistic is heavily tied.
//!
//! The standard error is read from the population's family tree, so it grows when copies fail to part from their
//! originals. It cannot show a part of the tail that no path of moves from below leads to.
//!
//! ```
//! use permstat_resample::splitting::{Climb, Splitting};
//! use permstat_resample::ReferenceSet;
//!
//! // At least 60 heads in 64 tosses, which has the probability 3.7e-14.
//! let heads = |tosses: &[usize]| match tosses.iter().sum::<usize>() {
//!     60.. => f64::INFINITY,
//!     heads => heads as f64,
//! };
//! let tosses = ReferenceSet::sign_flips(64);
//! let estimate = Splitting::new(1).population(500).tail(&Climb::new(&tosses, 30.0), || heads)?;
//! assert!((estimate.probability().log10() + 13.43).abs() < 3.0 * estimate.log10_standard_error());
//! # Ok::<(), permstat_resample::Error>(())
//! ```

mod budget;
mod estimate;
mod height;
mod lineage;
mod moves;
mod pace;
mod population;
mod run;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use budget::Budget;
pub use estimate::Estimate;
pub use height::{Climb, Height};
pub use run::Splitting;
