//! Nominal tables.

mod fit;
mod independence;
mod measures;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[
    independence::FISHER_EXACT,
    independence::CHI_SQUARE,
    independence::G_TEST,
    measures::CRAMER_V,
    measures::LAMBDA,
    measures::TAU,
    measures::LEIK_GOVE,
    fit::GOODNESS_OF_FIT,
];
