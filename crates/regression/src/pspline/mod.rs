//! Additive mixed models with an L1 penalty on the differences of spline coefficients.
//!
//! `procedure` builds a `model` from a `basis` for each smooth and the effects of the `subjects`. With those effects
//! eliminated the model is a generalised `lasso`, and `fitted` has what follows from its solution.

mod basis;
mod fitted;
mod lasso;
mod model;
mod procedure;
mod subjects;

pub use procedure::{Bands, L1PSpline, L1PSplineDetails, RandomEffect};
