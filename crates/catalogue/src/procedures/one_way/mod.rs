//! Any difference among several groups.

mod means;
mod ranks;

use crate::Procedure;

pub(super) const PROCEDURES: &[Procedure] = &[ranks::KRUSKAL_WALLIS, ranks::RUST_FLIGNER, means::ANOVA];
