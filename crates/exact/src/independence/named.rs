//! The named null distributions of this shape.

use permstat_core::{Cost, Limits, Result};

use super::{QuadrantSum, Quadrants, StudentizedTau, TASK};
use crate::NullDistribution;
use crate::sizes::check_at_least;

/// The law of Hoeffding's D, between −1/60 and 1/30, for `n` untied pairs.
///
/// # Errors
/// `n` is below 5, or beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::hoeffding(5)?.upper_tail(1.0 / 30.0).to_string(), "1/15");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn hoeffding(n: usize) -> Result<NullDistribution> {
    hoeffding_with_limits(n, &Limits::default())
}

/// As [`hoeffding`], within other limits.
///
/// # Errors
/// As for [`hoeffding`].
pub fn hoeffding_with_limits(n: usize, limits: &Limits) -> Result<NullDistribution> {
    let untied = untied(n, 5, limits)?;
    let divisor = Quadrants::hoeffding_divisor(n as u64);
    QuadrantSum::new(&untied, &untied, &Quadrants::hoeffding)?.distribution(&|sum| sum as f64 / divisor, limits)
}

/// The law of Kendall's tau over the standard error of Samara and Randles (1988), for `n` untied pairs. Its two
/// ends, where tau is ±1, are infinite.
///
/// # Errors
/// `n` is below 2, or beyond the default limits.
///
/// ```
/// let law = permstat_exact::samara_randles(4)?;
/// assert_eq!(law.upper_tail(100.0).to_string(), "1/24");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn samara_randles(n: usize) -> Result<NullDistribution> {
    samara_randles_with_limits(n, &Limits::default())
}

/// As [`samara_randles`], within other limits.
///
/// # Errors
/// As for [`samara_randles`].
pub fn samara_randles_with_limits(n: usize, limits: &Limits) -> Result<NullDistribution> {
    let untied = untied(n, 2, limits)?;
    let n = n as u32;
    QuadrantSum::new(&untied, &untied, &|quadrants| StudentizedTau::term(n, quadrants.net_concordance()))?
        .distribution(&|sum| StudentizedTau::from_sum(n, sum).z(), limits)
}

/// The margin of `n` untied values.
fn untied(n: usize, least: usize, limits: &Limits) -> Result<Vec<u64>> {
    check_at_least(least, "n", n)?;
    // There is a state for each subset of the ranks.
    if n >= u64::BITS as usize {
        return Err(limits.refuse(TASK, Cost::new((n as f64).exp2(), (n as f64).exp2())));
    }
    Ok(vec![1; n])
}
