//! Permutation moments, fitted curves, saddlepoints and log tails of the classical laws.

mod classical;
pub mod table;

pub use classical::{Beta, ChiSquare, FisherF, Gamma, Law, Normal, StudentT, ln_beta, ln_gamma};
