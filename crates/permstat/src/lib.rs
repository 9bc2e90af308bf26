//! Permutation, exact and rank-based statistics.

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
