//! Screens and tiny p-values.

mod fast_perm;
mod mcc;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[mcc::MCC, fast_perm::FAST_PERM];
