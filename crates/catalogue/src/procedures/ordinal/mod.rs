//! Ordinal tables.

mod grades;
mod groups;
mod trend;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] =
    &[groups::RIDIT, groups::FREEMAN_THETA, groups::PICCARRETA_TAU, groups::ORDINAL_DOMINANCE, trend::COCHRAN_ARMITAGE];
