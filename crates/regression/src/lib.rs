//! Least-squares, LAD, rank-based and robust regression, with their tests.
//!
//! | data | procedure |
//! | --- | --- |
//! | one response | [`Ols`], [`Lad`], [`RankRegression`], [`RobustRegression`], [`SignedRankLasso`] |
//! | designed experiments | [`RankAnova`], [`AbelsonTukey`] |
//! | clusters or repeated measures | [`RankGee`], [`L1PSpline`] |
//! | several responses | [`Lad`], [`HettmanspergerRandles`] |
//! | series and trees | [`RankVar`], [`BifurcatingAr`] |
//!
//! The rows of a result are its coefficients, and its details hold the [`Fit`].
//!
//! ```
//! use permstat_regression::{Inference, Predictors, RankRegression};
//!
//! let dose = Predictors::new().numeric("dose", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
//! let outcome = RankRegression::new(&dose, &[2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 99.0]).fit(&Inference::default())?;
//! assert!((outcome.row("dose")?.estimate()? - 2.0).abs() < 1e-9);
//! assert!((outcome.details().fit.predict(&Predictors::new().numeric("dose", &[10.0]))?[0] - 20.0).abs() < 1e-9);
//! # Ok::<(), permstat_regression::Error>(())
//! ```

mod abelson_tukey;
mod bifurcating_ar;
mod caution;
mod coefficients;
mod design;
mod fit;
mod lad;
mod lasso;
mod matrix;
mod multi;
mod ols;
mod predictors;
mod pspline;
mod rank;
mod robust;
mod solve;
#[cfg(test)]
mod tests;

pub use abelson_tukey::{AbelsonTukey, AbelsonTukeyDetails, AbelsonTukeyVariant};
pub use bifurcating_ar::{BifurcatingAr, BifurcatingArDetails};
pub use coefficients::Coefficient;
pub use fit::{Diagnostic, Fit, FitRow};
pub use lad::{Lad, LadDetails, LadPermutation};
pub use lasso::{LassoPenalty, SignedRankLasso, SignedRankLassoDetails, SignedRankLassoRow};
pub use multi::{
    HettmanspergerRandles, HettmanspergerRandlesDetails, HettmanspergerRandlesVariant, RankVar, RankVarDetails,
    RankVarVariant,
};
pub use ols::{Ols, OlsDetails};
pub use permstat_null::prelude::*;
pub use predictors::Predictors;
pub use pspline::{Bands, L1PSpline, L1PSplineDetails, RandomEffect};
pub use rank::{
    RankAnova, RankAnovaDetails, RankAnovaRow, RankGee, RankGeeDetails, RankRegression, RankRegressionDetails, Scores,
    WorkingCorrelation,
};
pub use robust::{Downweighting, RobustRegression, RobustRegressionDetails, RobustRegressionVariant};
