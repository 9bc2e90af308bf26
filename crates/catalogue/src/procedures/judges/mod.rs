//! Concordance of judges.

mod rankings;
mod scores;

use crate::Procedure;
use crate::prelude::{RATERS, Role};

const JUDGES: Role = RATERS.help("A column per judge, with a row per object");

pub(super) const PROCEDURES: &[Procedure] = &[
    rankings::KENDALL_W,
    rankings::FOOTRULE,
    rankings::KENDALL_U,
    rankings::RANK_TOTAL,
    scores::ICC,
    scores::ROBINSON_A,
];
