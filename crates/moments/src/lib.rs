//! Permutation moments, fitted curves, saddlepoints and log tails of the classical laws.
//!
//! ```
//! use permstat_moments::{Curve, Law, Moments, Normal, PowerSums};
//!
//! // Σ xᵢ y_π(i) over the orders π: its exact moments, and a curve that has them.
//! let (x, y) = ([1.0, 2.0, 3.0, 4.0, 9.0], [0.0, 0.0, 1.0, 1.0, 1.0]);
//! let moments = Moments::linear(&PowerSums::of(&x), &PowerSums::of(&y));
//! assert!((moments.mean() - 11.4).abs() < 1e-12);
//! assert!(Curve::four_moments(&moments).upper_tail(15.5).value() < 0.2);
//!
//! // Tails keep their logarithm where the value underflows.
//! assert_eq!(Normal.upper_tail(100.0).to_string(), "1.344e-2174");
//! ```

mod blocks;
mod calculus;
mod classical;
mod curve;
mod departure;
mod inversion;
pub mod limit;
mod linear;
mod maxima;
mod moments;
mod pairwise;
mod product;
mod saddlepoint;
pub mod table;
#[doc(hidden)]
pub mod tilting;

#[cfg(feature = "statrs")]
pub use classical::Statrs;
pub use classical::{Beta, ChiSquare, FisherF, Gamma, Law, Normal, StudentT};
pub use curve::Curve;
pub use inversion::{BlumKieferRosenblatt, WeightedChiSquares};
pub use linear::PowerSums;
pub use maxima::{LargestDifference, upper_tail_of_maximum};
pub use moments::Moments;
pub use pairwise::MatrixSums;
pub use permstat_core::{Alternative, Error, Limits, Probability, Progress, Result, Table, Tail, TwoSided};
pub use saddlepoint::{LinearSaddlepoint, SignFlipSaddlepoint};
#[doc(hidden)]
pub use {
    calculus::{find_root, integrate},
    classical::{ln_beta, ln_gamma},
    departure::{Departure, Profile},
    product::{dot, multiply_by_transpose},
    saddlepoint::{RankSumTail, RankSumTails, lugannani_rice},
};
