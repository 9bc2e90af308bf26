//! Ranks, ties, scores, concordant pairs and selection among pairwise differences.
//!
//! Two values tie when they are equal numbers, so 0 ties with −0. Nothing here stores the pairs that it counts or
//! selects from.
//!
//! ```
//! use permstat_ranks::{Concordance, Differences, Ranking};
//!
//! let (x, y) = ([1.2, 3.4, 3.4, 5.0], [0.1, 0.4, 0.3, 0.2]);
//! assert_eq!(Ranking::new(&x)?.midranks(), [1.0, 2.5, 2.5, 4.0]);
//! assert_eq!(Concordance::new(&x, &y)?.s(), 1);
//! assert_eq!(Differences::new(&x, &y)?.median(), 3.15);
//! # Ok::<(), permstat_ranks::Error>(())
//! ```

mod alignment;
mod buckets;
mod concordance;
mod differences;
mod fenwick;
mod inversions;
mod isotonic;
mod mann_whitney_counts;
mod net_concordance;
mod ranking;
pub mod scores;
mod sort;
mod sorted_sums;
mod tallied;
#[cfg(test)]
mod tests;
mod ties;
mod weighted_median;

pub use alignment::Aligned;
pub use concordance::Concordance;
pub use differences::{Differences, WalshAverages};
pub use inversions::inversions;
pub use mann_whitney_counts::MannWhitneyCounts;
pub use net_concordance::net_concordance;
pub use permstat_core::{Error, Grouping, Result, Table};
pub use ranking::{Ranking, TieRule, doubled_ranks_within};
#[doc(hidden)]
pub use tallied::{TalliedDifferences, tallied_ranks};
pub use ties::Ties;
pub use weighted_median::weighted_median;
#[doc(hidden)]
pub use {
    fenwick::Fenwick,
    inversions::{inversions_between, inversions_of_each},
    isotonic::{isotonic_blocks, max_score_correlation},
    net_concordance::net_concordance_of_cells,
    sort::tags_in_order,
};
