//! Which locations are neighbours, and how strongly.
//!
//! [`Weights`] holds the `links`. They come from lists, from `geometry` or from `files`. `space` searches
//! for neighbours, and `distances` tells those from weights.

mod distances;
mod files;
mod geometry;
mod links;
mod space;

pub use geometry::Contiguity;
pub use links::{Transform, Weights};
