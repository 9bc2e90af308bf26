//! Ordered alternatives.

mod trends;
mod umbrellas;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[
    trends::JONCKHEERE,
    trends::SPEARMAN_TREND,
    umbrellas::HETTMANSPERGER_NORTON,
    umbrellas::MACK_WOLFE,
    umbrellas::ALVO_UMBRELLA,
];
