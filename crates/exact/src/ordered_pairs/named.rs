//! The named null distributions of this shape.

use permstat_core::{Cost, Error, Limits, Result};

pub use super::unknown_peak::MackWolfeVariant;
use super::{GaussianProduct, PairSums, Stratum, TASK, UnknownPeak};
use crate::sizes::{check_at_least, check_groups};
use crate::{BigUint, Count, NullDistribution};

/// The law of the Mann-Whitney count U for two untied samples of these `sizes`.
///
/// # Errors
/// There are not two sizes, one is 0, or they are beyond the default limits.
///
/// ```
/// let critical = permstat_exact::mann_whitney(&[4, 5])?.critical_value(0.05);
/// assert_eq!(critical.map(|critical| critical.value), Some(18.0));
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn mann_whitney(sizes: &[usize]) -> Result<NullDistribution> {
    mann_whitney_with_limits(sizes, &Limits::default())
}

/// As [`mann_whitney`], within other limits.
///
/// # Errors
/// As for [`mann_whitney`].
pub fn mann_whitney_with_limits(sizes: &[usize], limits: &Limits) -> Result<NullDistribution> {
    if sizes.len() != 2 {
        return Err(Error::setting("sizes", format!("need exactly 2, found {}", sizes.len())));
    }
    jonckheere_with_limits(sizes, limits)
}

/// The law of the statistic of Fligner and Wolfe (1982), the rank sum of all groups but the first, without ties.
///
/// # Errors
/// There are fewer than two `sizes`, one is 0, or they are beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::fligner_wolfe(&[2, 1, 2])?.upper_tail(11.0).to_string(), "1/5");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn fligner_wolfe(sizes: &[usize]) -> Result<NullDistribution> {
    fligner_wolfe_with_limits(sizes, &Limits::default())
}

/// As [`fligner_wolfe`], within other limits.
///
/// # Errors
/// As for [`fligner_wolfe`].
pub fn fligner_wolfe_with_limits(sizes: &[usize], limits: &Limits) -> Result<NullDistribution> {
    let sizes = checked(sizes)?;
    let treated = sizes[1..].iter().copied().fold(0, u64::saturating_add);
    let least = treated as f64 * (treated as f64 + 1.0) / 2.0;
    law(&GaussianProduct::binomial(sizes[0], treated), |count| least + count, limits)
}

/// The law of the Jonckheere-Terpstra statistic J for untied groups of these `sizes`.
///
/// # Errors
/// There are fewer than two sizes, one is 0, or they are beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::jonckheere(&[1, 1, 2])?.upper_tail(4.0).to_string(), "1/4");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn jonckheere(sizes: &[usize]) -> Result<NullDistribution> {
    jonckheere_with_limits(sizes, &Limits::default())
}

/// As [`jonckheere`], within other limits.
///
/// # Errors
/// As for [`jonckheere`].
pub fn jonckheere_with_limits(sizes: &[usize], limits: &Limits) -> Result<NullDistribution> {
    law(&GaussianProduct::multinomial(&checked(sizes)?), |count| count, limits)
}

/// The law of the Mack-Wolfe count A for untied groups of these `sizes`, with its `peak` at the group of that
/// number, counted from 0.
///
/// # Errors
/// There is no such group, or as for [`jonckheere`].
///
/// ```
/// assert_eq!(permstat_exact::mack_wolfe(&[1, 1, 2, 1], 2)?.upper_tail(7.0).to_string(), "1/20");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn mack_wolfe(sizes: &[usize], peak: usize) -> Result<NullDistribution> {
    mack_wolfe_with_limits(sizes, peak, &Limits::default())
}

/// As [`mack_wolfe`], within other limits.
///
/// # Errors
/// As for [`mack_wolfe`].
pub fn mack_wolfe_with_limits(sizes: &[usize], peak: usize, limits: &Limits) -> Result<NullDistribution> {
    let sizes = checked(sizes)?;
    if peak >= sizes.len() {
        return Err(Error::setting("peak", format!("must be one of the {} groups", sizes.len())));
    }
    let counts = GaussianProduct::umbrella(&sizes, peak).counts(limits)?;
    let interleavings = BigUint::multinomial([sizes[..peak].iter().sum(), sizes[peak + 1..].iter().sum()]);
    NullDistribution::from_counts((0u64..).zip(counts).map(|(count, ways)| (count as f64, ways * &interleavings)))
}

/// The law of the standardized Mack-Wolfe statistic A* for untied groups of these `sizes`, with the peak unknown.
///
/// # Errors
/// As for [`jonckheere`].
///
/// ```
/// use permstat_exact::{MackWolfeVariant, mack_wolfe_unknown_peak};
///
/// let law = mack_wolfe_unknown_peak(&[1, 2, 1], MackWolfeVariant::MackWolfe)?;
/// assert_eq!(law.upper_tail(1.8).to_string(), "1/6");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn mack_wolfe_unknown_peak(sizes: &[usize], variant: MackWolfeVariant) -> Result<NullDistribution> {
    mack_wolfe_unknown_peak_with_limits(sizes, variant, &Limits::default())
}

/// As [`mack_wolfe_unknown_peak`], within other limits.
///
/// # Errors
/// As for [`jonckheere`].
pub fn mack_wolfe_unknown_peak_with_limits(
    sizes: &[usize],
    variant: MackWolfeVariant,
    limits: &Limits,
) -> Result<NullDistribution> {
    let sizes = checked(sizes)?;
    let statistic = UnknownPeak::new(&sizes, variant)?;
    let n: u64 = sizes.iter().sum();
    limits.admit(TASK, Cost::new((n as f64).powi(2), 24.0 * n as f64))?;
    let weights = statistic.weights();
    let untied = Stratum::new(&sizes, &vec![1; n as usize])?;
    PairSums::new(&weights[..statistic.sums_needed()], &untied).distribution(|sums| statistic.value(sums), limits)
}

/// The law of Kendall's tau for `n` untied pairs.
///
/// # Errors
/// `n` is below 2, or beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::kendall(4)?.upper_tail(0.6).to_string(), "1/6");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn kendall(n: usize) -> Result<NullDistribution> {
    kendall_with_limits(n, &Limits::default())
}

/// As [`kendall`], within other limits.
///
/// # Errors
/// As for [`kendall`].
pub fn kendall_with_limits(n: usize, limits: &Limits) -> Result<NullDistribution> {
    check_at_least(2, "n", n)?;
    let pairs = n as f64 * (n as f64 - 1.0) / 2.0;
    // A size so large that even the list of factors is out of the question.
    limits.admit(TASK, Cost::new(pairs * n as f64 / 6.0, 8.0 * pairs))?;
    law(&GaussianProduct::multinomial(&vec![1; n]), |count| (2.0 * count - pairs) / pairs, limits)
}

fn checked(sizes: &[usize]) -> Result<Vec<u64>> {
    check_groups(sizes)?;
    Ok(sizes.iter().map(|&size| size as u64).collect())
}

fn law(product: &GaussianProduct, value: impl Fn(f64) -> f64, limits: &Limits) -> Result<NullDistribution> {
    let counts = product.counts(limits)?.into_iter().enumerate();
    NullDistribution::from_counts(counts.map(|(count, ways)| (value(count as f64), ways)))
}
