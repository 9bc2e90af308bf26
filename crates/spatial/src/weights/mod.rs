//! Which locations are neighbours, and how strongly.
//!
//! [`Weights`] holds the `links`. They come from lists, from `geometry` or from `files`.

mod files;
mod geometry;
mod links;

pub use geometry::Contiguity;
pub use links::{Transform, Weights};
