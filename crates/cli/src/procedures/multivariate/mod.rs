//! Several responses or factors.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
