//! The classical laws, with tails in logarithms.

mod incomplete;
mod law;
mod laws;

pub use incomplete::{ln_beta, ln_gamma};
pub use law::Law;
pub use laws::{Beta, ChiSquare, FisherF, Gamma, Normal, StudentT};
