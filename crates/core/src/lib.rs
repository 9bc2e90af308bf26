//! What every permstat crate shares: errors, data types, exact decimals, limits and p-value adjustment.
//!
//! ```
//! use permstat_core::{Adjustment, Scaled};
//!
//! // Decimals become integers, so that sums tie exactly.
//! let scaled = Scaled::new(&[0.1, 0.2, 0.3])?;
//! assert_eq!(scaled.integers(), [1, 2, 3]);
//!
//! assert_eq!(Adjustment::Holm.apply(&[0.01, 0.04])?, [0.02, 0.04]);
//! # Ok::<(), permstat_core::Error>(())
//! ```

mod adjustment;
mod alternative;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod combinatorics;
pub mod decimal;
#[doc(hidden)]
pub mod describe;
mod error;
mod grouping;
mod groups;
mod limits;
#[doc(hidden)]
pub mod names;
mod number;
#[doc(hidden)]
pub mod parallel;
mod probability;
mod reference_set;
mod region;
mod scaled;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod stored;
mod symmetric;
mod table;
mod tolerance;
mod variables;
mod watch;

pub use adjustment::Adjustment;
pub use alternative::{Alternative, Tail, TwoSided};
#[doc(hidden)]
pub use error::unless_cancelled;
pub use error::{Error, Result};
pub use grouping::Grouping;
pub use groups::Groups;
pub use limits::{Cost, Limits, Meter};
pub use number::{Number, decimals};
pub use probability::Probability;
pub use reference_set::ReferenceSet;
pub use region::{Center, Region};
pub use scaled::Scaled;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use serde;
pub use symmetric::Symmetric;
pub use table::Table;
#[doc(hidden)]
pub use tolerance::Tolerance;
pub use variables::Variables;
pub use watch::Progress;
#[doc(hidden)]
pub use watch::Pulse;
