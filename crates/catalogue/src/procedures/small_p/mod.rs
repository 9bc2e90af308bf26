//! Screens and tiny p-values.

mod fast_perm;
mod mcc;
mod rank_screen;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[mcc::MCC, rank_screen::RANK_SCREEN, fast_perm::FAST_PERM];
