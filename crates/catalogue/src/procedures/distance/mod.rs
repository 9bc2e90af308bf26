//! Tests on distances.

mod dependence;
mod groups;
mod sides;
mod variables;

use crate::prelude::*;

pub(super) const PROCEDURES: &[Procedure] = &[
    groups::PERMANOVA,
    groups::ANOSIM,
    groups::ENERGY,
    groups::MRPP,
    groups::MRBP,
    variables::MRPP_SELECT,
    dependence::DCOR,
    variables::DCOR_SCREEN,
    dependence::MANTEL,
    dependence::KNN_DEPENDENCE,
    variables::MATRIX_STRUCTURE,
];

const PAIRWISE_METHODS: &[Method] = &[Method::Exact, Method::Resample, Method::Moments, Method::Splitting];
