//! Special designs.

mod estimates;
mod experiments;

pub(crate) use experiments::{ORDER_STATISTIC, SET_SIZE, SUCCESSES};

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[
    experiments::UNREPLICATED_FACTORIAL,
    experiments::ORRD_RANK_SUM,
    experiments::PARTIALLY_SEQUENTIAL,
    estimates::DELTA_LOGNORMAL,
    estimates::REMEDIAN,
];
