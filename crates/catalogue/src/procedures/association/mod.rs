//! Correlation.

mod concordance;
mod layouts;
mod measurements;
mod ranks;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[
    concordance::KENDALL_TAU,
    ranks::SPEARMAN,
    measurements::PEARSON,
    ranks::HOEFFDING,
    concordance::MANN_KENDALL,
    ranks::PARTIAL_TAU,
    concordance::GAMMA,
    concordance::SOMERS_D,
    concordance::KIM_D,
    concordance::WILSON_E,
    concordance::RANK_BISERIAL,
    concordance::WHITFIELD,
    measurements::POINT_BISERIAL,
    measurements::BISERIAL,
    measurements::JASPEN,
    measurements::ETA_SQUARED,
];
