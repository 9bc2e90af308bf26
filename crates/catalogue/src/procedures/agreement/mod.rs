//! Agreement.

mod kappas;
mod matched;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] =
    &[kappas::COHEN_KAPPA, kappas::SCOTT_PI, matched::MCNEMAR, matched::COCHRAN_Q, matched::MATRIX_OCCUPANCY];
