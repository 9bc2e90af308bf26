//! Spatial autocorrelation.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
