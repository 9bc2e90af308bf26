//! Fits that minimise a dispersion of ranked residuals.

mod anova;
mod dispersion;
mod gee;
mod regression;
mod residuals;
mod weighted;
mod working;

pub use anova::{RankAnova, RankAnovaDetails, RankAnovaRow};
pub(crate) use dispersion::Dispersion;
pub use dispersion::Scores;
pub use gee::{RankGee, RankGeeDetails};
pub use regression::{RankRegression, RankRegressionDetails};
pub(crate) use residuals::{RankFit, Residuals, tie_tolerance};
pub use working::WorkingCorrelation;
