//! Several responses.

mod combined;
mod factorial;
mod geometric;

use crate::prelude::*;

pub(super) const PROCEDURES: &[Procedure] = &[
    combined::NPC,
    combined::OBRIEN,
    combined::STOCHASTIC_ORDER,
    combined::NPC_UMBRELLA,
    factorial::SYNCHRONIZED_ANOVA,
    factorial::RANK_MANOVA,
    geometric::BIVARIATE_LOCATION,
    geometric::DATA_DEPTH,
    geometric::DEPTH_SCALE,
];

const RESPONSES: Role = Y.several().help("The responses");
