//! Ordered alternatives.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
