//! Agreement between raters, and change in matched binary responses.

mod cochran_q;
mod cohen_kappa;
mod matched;
mod matrix_occupancy;
mod mcnemar;
mod ratings;
mod scott_pi;

pub use cochran_q::{CochranQ, CochranQDetails};
pub use cohen_kappa::{CohenKappa, CohenKappaDetails, CohenKappaRow, KappaWeights};
pub use matrix_occupancy::{MatrixOccupancy, MatrixOccupancyDetails};
pub use mcnemar::{McNemar, McNemarDetails};
pub use scott_pi::{ScottPi, ScottPiDetails};
