//! The named null distributions of this shape.

use permstat_core::{Limits, Result};

use crate::sizes::check_at_least;
use crate::{BigUint, Counting, NullDistribution};

/// The law of Wilcoxon's (1945) signed-rank statistic V, the sum of the ranks of the positive ones among `n` untied,
/// nonzero values.
///
/// # Errors
/// `n` is 0, or beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::wilcoxon_signed_rank(5)?.upper_tail(14.0).to_string(), "1/16");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn wilcoxon_signed_rank(n: usize) -> Result<NullDistribution> {
    wilcoxon_signed_rank_with_limits(n, &Limits::default())
}

/// As [`wilcoxon_signed_rank`], within other limits.
///
/// # Errors
/// As for [`wilcoxon_signed_rank`].
pub fn wilcoxon_signed_rank_with_limits(n: usize, limits: &Limits) -> Result<NullDistribution> {
    check_at_least(1, "n", n)?;
    let counts = super::signed_rank::counts::<BigUint>(n, &Counting::new(limits.clone()).fraction(true))?;
    NullDistribution::from_counts(counts.into_iter().enumerate().map(|(sum, count)| (sum as f64, count)))
}

/// The law of Spearman's (1904) rank correlation ρ = 1 − 6 Σd² / (n³ − n) for `n` untied pairs.
///
/// Each further pair takes about three times the work and twice the memory.
///
/// # Errors
/// `n` is below 2, above 26, or beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::spearman(5)?.upper_tail(0.9).to_string(), "1/24");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn spearman(n: usize) -> Result<NullDistribution> {
    spearman_with_limits(n, &Limits::default())
}

/// As [`spearman`], within other limits.
///
/// # Errors
/// As for [`spearman`].
pub fn spearman_with_limits(n: usize, limits: &Limits) -> Result<NullDistribution> {
    check_at_least(2, "n", n)?;
    let counts = super::spearman::counts(n, limits)?;
    let range = counts.len() as f64 - 1.0;
    let atom = |(above, count): (usize, u128)| ((2.0 * above as f64 - range) / range, count);
    NullDistribution::from_counts(counts.into_iter().enumerate().map(atom))
}
