//! Screens and tiny p-values.

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[];
