//! Which groups differ.

mod means;
mod ranks;

use crate::prelude::*;

pub(super) const PROCEDURES: &[Procedure] =
    &[ranks::STEEL_DWASS, ranks::HAYTER_STONE, ranks::NEMENYI, ranks::DUNN, ranks::SPJOTVOLL, means::ANOVA_POSTHOC];

const CONTROL: Flag<String> =
    Flag::label("control", "The group with which each other is compared [default: all pairs]");
