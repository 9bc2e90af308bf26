//! One and two samples.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
