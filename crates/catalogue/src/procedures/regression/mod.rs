//! Regression.

mod classical;
mod designs;
mod flags;
mod robust;
mod series;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[
    classical::OLS,
    classical::LAD,
    robust::RANK_REGRESSION,
    designs::RANK_ANOVA,
    designs::ABELSON_TUKEY,
    robust::SIGNED_RANK_LASSO,
    designs::RANK_GEE,
    robust::ROBUST_REGRESSION,
    robust::HETTMANSPERGER_RANDLES,
    series::RANK_VAR,
    series::BIFURCATING_AR,
    series::L1_PSPLINE,
];
