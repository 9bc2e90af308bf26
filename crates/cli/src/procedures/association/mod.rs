//! Correlation.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
