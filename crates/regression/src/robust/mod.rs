//! Fits that resist outliers.

mod biweight;
mod downweighting;
mod regression;

pub use downweighting::Downweighting;
pub(crate) use downweighting::{high_breakdown_cutoff, mallows_weights, schweppe_weights};
pub use regression::{RobustRegression, RobustRegressionDetails, RobustRegressionVariant};
