//! 2 x 2 tables.

mod measures;
mod strata;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[
    measures::PHI,
    measures::TETRACHORIC,
    measures::YULE,
    measures::ODDS_RATIO,
    measures::PERCENTAGE_DIFFERENCE,
    measures::KRAEMER_KAPPA,
    strata::MANTEL_HAENSZEL,
    strata::TABLE_INTERACTIONS,
];
