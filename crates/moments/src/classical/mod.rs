//! The classical laws, with tails in logarithms.

#[cfg(feature = "statrs")]
mod for_statrs;
mod incomplete;
mod law;
mod laws;

#[cfg(feature = "statrs")]
pub use for_statrs::Statrs;
pub use incomplete::{ln_beta, ln_gamma};
pub use law::Law;
pub use laws::{Beta, ChiSquare, FisherF, Gamma, Normal, StudentT};
