//! Multiple testing.

mod p_adjust;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[p_adjust::P_ADJUST];
