//! A whole null distribution, and what other crates can do with one.

mod counted;
#[cfg(feature = "rand")]
mod for_rand;
#[cfg(feature = "serde")]
mod for_serde;
#[cfg(feature = "statrs")]
mod for_statrs;

pub use counted::{Atom, CriticalValue, NullDistribution};
#[cfg(feature = "statrs")]
pub use for_statrs::WholeValued;
