//! One and two samples.

mod independent;
mod paired;
mod stratified;

use crate::prelude::*;

pub(super) const PROCEDURES: &[Procedure] = &[
    independent::MANN_WHITNEY,
    paired::SIGNED_RANK,
    independent::TWO_SAMPLE,
    paired::ONE_SAMPLE,
    independent::FLIGNER_WOLFE,
    stratified::VAN_ELTEREN,
    stratified::MISALIGNMENT,
];

const METHODS: &[Method] =
    &[Method::Exact, Method::Resample, Method::Moments, Method::Saddlepoint, Method::Asymptotic, Method::Splitting];

const MU: Flag<f64> = Flag::number("mu", "The shift under the null hypothesis").default("0");
const CONTINUITY: Flag<bool> = Flag::switch("continuity", "Correct the asymptotic method for continuity");
const INTERVAL_IF_ASKED: &str = "Also give the interval that inverts the test, at this level";
