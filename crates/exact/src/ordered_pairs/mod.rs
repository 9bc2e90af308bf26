//! Concordant less discordant pairs: Mann-Whitney counts, their weighted sums, and Kendall's S.

mod coefficients;
mod contour;
mod gaussian;
pub(crate) mod named;

pub use gaussian::GaussianProduct;
