//! 2 x 2 tables.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
