//! Comparing a count with a level.

use crate::{Count, Fraction};

/// A rounded share this close above a level, relative to it, is that level.
const ROUNDING: f64 = 1e-12;

/// Whether `part` of `total` is at most `alpha`, taken as the decimal that it is written as.
pub(super) fn is_within<C: Count>(part: &C, total: &C, alpha: f64) -> bool {
    match (part.to_big(), total.to_big(), Fraction::from_decimal(alpha)) {
        (Some(part), Some(total), Some(alpha)) => part * alpha.denominator() <= total * alpha.numerator(),
        _ => part.to_wide().out_of(total.to_wide()).value() <= alpha * (1.0 + ROUNDING),
    }
}
