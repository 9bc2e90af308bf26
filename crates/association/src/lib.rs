//! Correlation, concordance and trend, with exact p-values under ties.
//!
//! | question | procedures |
//! | --- | --- |
//! | Do two variables rise together? | [`KendallTau`], [`Spearman`], [`Pearson`]; in a table, [`GoodmanKruskalGamma`], [`SomersD`] |
//! | Are they related in any way? | [`Hoeffding`] |
//! | Does a series have a trend? | [`MannKendall`] |
//! | Do judges agree? | [`KendallW`], [`KendallU`], [`Footrule`], [`Icc`] |
//! | Which of many features go with a response? | [`MccScreen`] |
//!
//! ```
//! use permstat_association::{Inference, KendallTau, Method};
//!
//! let (x, y) = ([1.0, 2.0, 2.0, 3.0, 4.0, 5.0], [1.0, 1.0, 2.0, 3.0, 5.0, 4.0]);
//! let outcome = KendallTau::new(&x, &y).test(&Inference::default())?;
//! assert_eq!(outcome.method(), Method::Exact);
//! # Ok::<(), permstat_association::Error>(())
//! ```

mod judges;
mod mcc;
mod settings;
mod two_variables;

pub use judges::*;
pub use mcc::*;
pub use permstat_null::prelude::*;
pub use two_variables::*;
