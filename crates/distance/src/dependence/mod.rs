//! Are two things related?

mod covariance;
mod cutoff;
mod dcor;
mod dcor_shape;
mod knn;
mod mantel;
mod pair_correlation;
mod screen;
mod spectral;

pub use covariance::DcorVariant;
pub use cutoff::Keep;
pub use dcor::{Dcor, DcorDetails};
pub use knn::{KnnDependence, KnnDependenceDetails};
pub use mantel::{Mantel, MantelDetails, MantelVariant};
pub use screen::{DcorScreen, DcorScreenDetails, DcorScreenRow, ScreenScore};
