//! Permutation, exact and rank-based statistics.
//!
//! Every procedure has one form: `new` takes the data, settings follow by builder, and `test` takes an [`Inference`],
//! which says how the p-value is to be obtained. The [`Outcome`] prints as a report, and its parts are typed.
//!
//! ```
//! use permstat::Inference;
//! use permstat::groups::MannWhitney;
//!
//! let (treated, control) = ([5.1, 6.3, 4.8, 7.0, 5.9], [4.2, 4.8, 3.9, 5.0, 4.4]);
//! let outcome = MannWhitney::new(&treated, &control).test(&Inference::default())?;
//! assert_eq!(outcome.p_value()?.to_string(), "0.02381 (exact, 1/42)");
//! # Ok::<(), permstat::Error>(())
//! ```
//!
//! Each module is a crate of its own, named `permstat-groups` and so on, and a feature of this one.
//!
//! | module | has |
//! | --- | --- |
//! | [`groups`] | one response compared across groups, pairs, blocks or factors |
//! | [`association`] | correlation, concordance and trend; screening of many features |
//! | [`tables`] | contingency tables, agreement, goodness of fit |
//! | [`distance`] | distance correlation, energy, MRPP, Mantel, PERMANOVA |
//! | [`spatial`] | neighbour weights, Moran, Geary, Getis-Ord |
//! | [`multivariate`] | combined tests, rank MANOVA, depth, synchronized designs |
//! | [`regression`] | least-squares, LAD, rank and robust fits |
//! | [`null`] | p-values for a statistic of your own |
//! | [`exact`] | null distributions and critical values |
//! | [`ranks`], [`moments`], [`resample`] | the other engines |
//!
//! The default feature `parallel` runs loops on the caller's rayon pool, and `rand` and `statrs` implement the traits of
//! those crates. With `serde`, results and settings can be stored and loaded. No feature changes a result.
//!
//! [`decimals`] takes `f32`, integers and iterators. [`Inference::cache`] and [`Inference::intervals`] make many small
//! tests cheap, [`Limits::watch`] cancels a long one, and [`Inference::part`] spreads its resamples over machines.

#[cfg(feature = "association")]
#[doc(inline)]
pub use permstat_association as association;
pub use permstat_core::*;
#[cfg(feature = "distance")]
#[doc(inline)]
pub use permstat_distance as distance;
#[cfg(feature = "exact")]
#[doc(inline)]
pub use permstat_exact as exact;
#[cfg(feature = "groups")]
#[doc(inline)]
pub use permstat_groups as groups;
#[cfg(feature = "moments")]
#[doc(inline)]
pub use permstat_moments as moments;
#[cfg(feature = "multivariate")]
#[doc(inline)]
pub use permstat_multivariate as multivariate;
#[cfg(feature = "null")]
#[doc(inline)]
pub use permstat_null as null;
#[cfg(feature = "null")]
pub use permstat_null::{Inference, Interval, Method, NullCache, Outcome, PValue, Part, Report, Row};
#[cfg(feature = "ranks")]
#[doc(inline)]
pub use permstat_ranks as ranks;
#[cfg(feature = "regression")]
#[doc(inline)]
pub use permstat_regression as regression;
#[cfg(feature = "resample")]
#[doc(inline)]
pub use permstat_resample as resample;
#[cfg(feature = "spatial")]
#[doc(inline)]
pub use permstat_spatial as spatial;
#[cfg(feature = "tables")]
#[doc(inline)]
pub use permstat_tables as tables;
