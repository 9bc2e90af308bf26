//! Comparing a count with a level.

use permstat_core::Tolerance;

use crate::{Count, Fraction};

/// Whether `part` of `total` is at most `alpha`, taken as the decimal that it is written as.
/// A rounded share that ties with the level is within it.
pub(super) fn is_within<C: Count>(part: &C, total: &C, alpha: f64) -> bool {
    match (part.to_big(), total.to_big(), Fraction::from_decimal(alpha)) {
        (Some(part), Some(total), Some(alpha)) => part * alpha.denominator() <= total * alpha.numerator(),
        _ => part.to_wide().out_of(total.to_wide()).value() <= Tolerance::FORMULA.above(alpha),
    }
}
