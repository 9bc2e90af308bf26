//! Ordinal tables.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
