//! Blocks.

mod ranks;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[ranks::FRIEDMAN, ranks::PAGE];
