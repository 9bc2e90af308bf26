//! Spatial autocorrelation.

mod indices;
mod map;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[indices::MORAN, indices::GEARY, indices::GETIS_ORD];
