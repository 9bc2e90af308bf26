//! Exact tests and measures for contingency tables, agreement and goodness of fit.
//!
//! | question | procedures |
//! | --- | --- |
//! | Are the factors independent? | [`FisherExact`], [`ChiSquare`], [`GTest`]; within strata, [`MantelHaenszel`] |
//! | How strongly are they related? | [`OddsRatio`], [`CramerV`], [`GoodmanKruskalTau`] |
//! | Is there a trend over ordered categories? | [`CochranArmitage`], [`OrdinalDominance`], [`Ridit`] |
//! | Do raters or occasions agree? | [`CohenKappa`], [`McNemar`], [`CochranQ`] |
//! | Do counts fit given shares? | [`GoodnessOfFit`] |
//!
//! ```
//! use permstat_tables::{FisherExact, Inference, Table};
//!
//! let outcome = FisherExact::new(&Table::from_rows(&[[3, 1], [1, 3]])?).test(&Inference::default())?;
//! assert_eq!(outcome.p_value()?.to_string(), "0.4857 (exact, 17/35)");
//! # Ok::<(), permstat_tables::Error>(())
//! ```

mod agreement;
mod fourfold;
mod nominal;
mod ordinal;

pub use agreement::*;
pub use fourfold::*;
pub use nominal::*;
pub use ordinal::*;
pub use permstat_null::prelude::*;
