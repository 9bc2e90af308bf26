//! Sampling designs.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
