//! Exact and permutation tests of one response across groups, pairs and blocks.
//!
//! | question | procedures |
//! | --- | --- |
//! | Do two samples differ? | [`MannWhitney`], [`TwoSample`], [`FastPerm`]; within strata, [`VanElteren`] |
//! | Do pairs differ? | [`WilcoxonSignedRank`], [`OneSample`] |
//! | Do several groups differ? | [`KruskalWallis`], [`RustFligner`], [`Anova`]; in blocks, [`Friedman`] |
//! | Which do? | [`SteelDwass`], [`Nemenyi`], [`Dunn`], [`AnovaPosthoc`] |
//! | Which of thousands of features do? | [`RankScreen`] |
//! | Is there a trend, or a peak? | [`Jonckheere`], [`Page`], [`MackWolfe`], [`HettmanspergerNorton`] |
//!
//! ```
//! use permstat_groups::{Groups, Inference, Jonckheere};
//!
//! let doses = Groups::from_samples([[4.1, 4.6, 5.3], [4.6, 5.5, 5.9], [6.0, 5.9, 7.2]])?;
//! let outcome = Jonckheere::new(&doses).test(&Inference::exact())?;
//! assert!(outcome.p_value()?.value() < 0.01);
//! println!("{outcome}");
//! # Ok::<(), permstat_groups::Error>(())
//! ```

mod blocks;
mod cholesky;
mod comparisons;
mod designs;
mod fast_perm;
mod layout;
mod one_way;
mod ordered;
mod screen;
mod tallied;
mod two_samples;
mod welch;

pub use blocks::*;
pub use comparisons::*;
pub use designs::*;
pub use fast_perm::*;
pub use one_way::*;
pub use ordered::*;
pub use permstat_null::prelude::*;
pub use permstat_null::{Counting, Law, Share};
pub use screen::*;
pub use two_samples::*;
