//! Does a matrix of correlations have the expected blocks?
//!
//! `matrix_structure` is the procedure. It permutes the `contrasts`, or fits the model of `steiger`.

mod contrasts;
mod matrix_structure;
mod steiger;

pub use matrix_structure::{Correlation, MatrixStructure, MatrixStructureDetails, MatrixStructureVariant};
