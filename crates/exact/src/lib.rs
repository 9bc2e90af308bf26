//! Exact null distributions and critical values of permutation and rank statistics.
//!
//! The functions at the root give the [`NullDistribution`] of a named statistic for untied data. The modules hold
//! the counting engines, one for each shape of statistic, which also handle ties and strata.
//!
//! ```
//! let null = permstat_exact::kruskal_wallis(&[5, 5, 5])?;
//! let critical = null.critical_value(0.05).expect("the groups are large enough");
//! assert_eq!(format!("{:.2}, {:.4}", critical.value, critical.attained_level.probability().value()), "5.78, 0.0488");
//! assert_eq!(null.upper_tail(12.5).to_string(), "1/126126");
//! # Ok::<(), permstat_exact::Error>(())
//! ```

#[doc(hidden)]
pub mod blocks;
mod cache;
mod count;
mod counting;
mod dealing;
mod dense;
mod distribution;
mod enumeration;
mod fraction;
pub mod group_sums;
#[doc(hidden)]
pub mod independence;
pub mod linear;
mod meeting;
pub mod ordered_pairs;
pub mod pairwise;
mod recursion;
mod running_totals;
mod share;
mod sizes;
mod subset_table;
pub mod table;
mod wide;

pub use blocks::named::*;
pub use cache::NullCache;
pub use count::Count;
pub use counting::Counting;
#[cfg(feature = "statrs")]
pub use distribution::WholeValued;
pub use distribution::{Atom, CriticalValue, NullDistribution};
pub use enumeration::Enumeration;
pub use fraction::Fraction;
pub use group_sums::named::*;
pub use independence::named::*;
pub use linear::named::*;
pub use num_bigint::BigUint;
pub use num_rational::BigRational;
pub use ordered_pairs::named::*;
pub use permstat_core::{
    Alternative, Center, Cost, Error, Limits, Probability, Progress, ReferenceSet, Region, Result, Symmetric, Table,
    Tail, TwoSided,
};
pub use recursion::Recursion;
pub use share::Share;
pub use wide::Wide;
#[doc(hidden)]
pub use {counting::Width, subset_table::SubsetTable};
