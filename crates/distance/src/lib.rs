//! Distance correlation, energy, MRPP, Mantel, PERMANOVA and ANOSIM.
//!
//! Each test takes [`Distances`]: by a [`Metric`], from a matrix, or by a function of your own.
//!
//! | question | procedures |
//! | --- | --- |
//! | Do groups differ? | [`Permanova`], [`Anosim`], [`Energy`], [`Mrpp`], and [`Mrbp`] in blocks |
//! | In which variables? | [`MrppSelect`] |
//! | Are two things related? | [`Dcor`], [`Mantel`], [`KnnDependence`] |
//! | Which features are related to a response? | [`DcorScreen`] |
//! | Does a correlation matrix have the expected blocks? | [`MatrixStructure`] |
//!
//! A statistic that needs neither ranks nor permutations is found in O(n) memory. A permutation test holds one
//! condensed matrix for each side, and is refused beforehand if that exceeds the [`Limits`].
//!
//! ```
//! use permstat_distance::{Distances, Grouping, Inference, Metric, Permanova, Variables};
//!
//! let abundances = [[12.0, 3.0, 0.0], [9.0, 5.0, 1.0], [14.0, 2.0, 0.0], [1.0, 6.0, 9.0], [0.0, 8.0, 7.0], [2.0, 4.0, 11.0]];
//! let distances = Distances::new(&Variables::from_rows(&abundances)?, Metric::BrayCurtis)?;
//! let habitat = Grouping::from_labels(["dry", "dry", "dry", "wet", "wet", "wet"]);
//! let outcome = Permanova::new(&distances, &habitat).test(&Inference::default())?;
//! assert_eq!(outcome.p_value()?.to_string(), "0.1000 (exact, 1/10)");
//! # Ok::<(), permstat_distance::Error>(())
//! ```

mod algebra;
mod deferred;
mod dependence;
mod distances;
mod groups;
mod selection;
mod structure;

pub use dependence::*;
pub use distances::{Distances, Kernel, Metric};
pub use groups::*;
pub use permstat_null::prelude::*;
pub use selection::*;
pub use structure::*;
