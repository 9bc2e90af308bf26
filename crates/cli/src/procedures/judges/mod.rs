//! Concordance of judges.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
