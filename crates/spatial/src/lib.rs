//! Spatial weights, and Moran, Geary and Getis-Ord tests, global and local.
//!
//! The [`Weights`] are sparse, and nothing of size n × n is ever built: the moments, asymptotic and bound methods
//! take time and memory linear in the locations and links.
//!
//! ```
//! use permstat_spatial::{Contiguity, Inference, Moran, Weights};
//!
//! let heights = [1.0, 2.0, 3.0, 2.0, 3.0, 5.0, 4.0, 6.0, 7.0];
//! let weights = Weights::grid(3, 3, Contiguity::Rook)?;
//! let moran = Moran::new(&heights, &weights);
//! assert!(moran.test(&Inference::exact())?.p_value()?.value() < 0.01);
//! assert_eq!(moran.test_locally(&Inference::exact())?.rows()[8].details().quadrant, Some("HH"));
//! # Ok::<(), permstat_spatial::Error>(())
//! ```

mod global;
mod indices;
mod local;
mod map;
#[cfg(test)]
mod tests;
mod weights;

pub use global::GlobalDetails;
pub use indices::{Geary, GetisOrd, GetisOrdVariant, Moran};
pub use local::{LocalDetails, LocalRow};
pub use permstat_null::prelude::*;
pub use weights::{Contiguity, Transform, Weights};
