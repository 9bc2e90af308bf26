//! Reproducible shuffles, subsets, sign flips, random tables, bootstrap and splitting.
//!
//! Resample number i draws from a [`Stream`] that depends on the seed and on i, and on nothing else. So a result
//! is the same on any number of threads, and ranges of resamples can run apart and their [`Tally`]s be added.
//!
//! ```
//! use permstat_resample::{ReferenceSet, Resampling, Shuffler};
//!
//! let orders = ReferenceSet::permutations(10);
//! let first_stays = |resampling: Resampling| {
//!     resampling.tally(30.0, || {
//!         let mut shuffler = Shuffler::new(&orders);
//!         move |stream| shuffler.draw(stream)[0] == 0
//!     })
//! };
//! let whole = first_stays(Resampling::new(10_000))?;
//! assert_eq!(first_stays(Resampling::range(0..1234))? + first_stays(Resampling::range(1234..10_000))?, whole);
//! assert!((whole.p_value().value() - 0.1).abs() < 4.0 * whole.standard_error());
//! # Ok::<(), permstat_resample::Error>(())
//! ```

mod bootstrap;
mod few_of_many;
#[cfg(feature = "rand")]
mod for_rand;
#[doc(hidden)]
pub mod ledger;
pub mod linear;
#[doc(hidden)]
pub mod pairwise;
mod replicates;
mod resampling;
mod shuffler;
pub mod splitting;
mod stream;
pub mod table;
mod tally;
mod vector;

pub use bootstrap::Bootstrap;
#[doc(hidden)]
pub use few_of_many::FewOfMany;
pub use permstat_core::{Error, Grouping, Limits, Probability, Progress, ReferenceSet, Result, Table};
pub use replicates::{Bca, Replicates};
pub use resampling::Resampling;
pub use shuffler::Shuffler;
pub use stream::Stream;
pub use tally::Tally;
#[doc(hidden)]
pub use vector::vectorized;
