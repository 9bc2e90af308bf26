//! Ordinal tables.

mod grades;
mod groups;
mod trend;

pub(super) use grades::graded_table;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] =
    &[groups::RIDIT, groups::FREEMAN_THETA, groups::PICCARRETA_TAU, groups::ORDINAL_DOMINANCE, trend::COCHRAN_ARMITAGE];
