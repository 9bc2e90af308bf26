//! The named null distributions of this shape.

use permstat_core::{Alternative, Cost, Limits, Result};

use super::{Family, JointSums, TASK};
use crate::NullDistribution;
use crate::sizes::check_groups;

/// The law of the Kruskal-Wallis statistic H for untied groups of these `sizes`.
///
/// # Errors
/// There are fewer than two `sizes`, one is 0, or they are beyond the default limits.
///
/// ```
/// let critical = permstat_exact::kruskal_wallis(&[5, 5, 5])?.critical_value(0.05);
/// assert!(critical.is_some_and(|critical| (critical.value - 5.78).abs() < 1e-12));
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn kruskal_wallis(sizes: &[usize]) -> Result<NullDistribution> {
    kruskal_wallis_with_limits(sizes, &Limits::default())
}

/// As [`kruskal_wallis`], within other limits.
///
/// # Errors
/// As for [`kruskal_wallis`].
pub fn kruskal_wallis_with_limits(sizes: &[usize], limits: &Limits) -> Result<NullDistribution> {
    let ranks = centered_ranks(sizes, limits)?;
    let n = ranks.len() as f64;
    let statistic = |sums: &[i64]| {
        let squares = sums.iter().zip(sizes).map(|(&sum, &size)| (sum as f64).powi(2) / size as f64);
        3.0 * squares.sum::<f64>() / (n * (n + 1.0))
    };
    JointSums::new(vec![(ranks, sizes.to_vec())])?.symmetric(None).distribution(statistic, limits)
}

/// The law of the largest pairwise rank statistic W* of Steel and Dwass, without ties: over all pairs, or over those
/// with a `control`, which is counted from 0.
///
/// # Errors
/// As for [`kruskal_wallis`], or the control is not one of the groups.
///
/// ```
/// use permstat_exact::{Alternative, steel_dwass};
///
/// assert_eq!(steel_dwass(&[2, 2], None, Alternative::TwoSided)?.upper_tail(2.19).to_string(), "1/3");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn steel_dwass(sizes: &[usize], control: Option<usize>, alternative: Alternative) -> Result<NullDistribution> {
    steel_dwass_with_limits(sizes, control, alternative, &Limits::default())
}

/// As [`steel_dwass`], within other limits.
///
/// # Errors
/// As for [`steel_dwass`].
pub fn steel_dwass_with_limits(
    sizes: &[usize],
    control: Option<usize>,
    alternative: Alternative,
    limits: &Limits,
) -> Result<NullDistribution> {
    let family = Family::new(sizes, control, alternative)?;
    family.pairwise_rank_law(&vec![1; observations(sizes, limits)?], limits)
}

/// The law of the statistic of Hayter and Stone (1991): that of [`steel_dwass`] for all pairs and an increase.
///
/// # Errors
/// As for [`kruskal_wallis`].
///
/// ```
/// assert_eq!(permstat_exact::hayter_stone(&[2, 2])?.upper_tail(2.19).to_string(), "1/6");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn hayter_stone(sizes: &[usize]) -> Result<NullDistribution> {
    hayter_stone_with_limits(sizes, &Limits::default())
}

/// As [`hayter_stone`], within other limits.
///
/// # Errors
/// As for [`hayter_stone`].
pub fn hayter_stone_with_limits(sizes: &[usize], limits: &Limits) -> Result<NullDistribution> {
    steel_dwass_with_limits(sizes, None, Alternative::Greater, limits)
}

/// The law of the largest difference of mean joint ranks, times the least common multiple of the `sizes`, without
/// ties: over all pairs, or over those with a `control`, which is counted from 0.
///
/// # Errors
/// As for [`steel_dwass`], or the alternative is one-sided without a control.
///
/// ```
/// use permstat_exact::{Alternative, nemenyi};
///
/// assert_eq!(nemenyi(&[2, 2, 2], None, Alternative::TwoSided)?.upper_tail(8.0).to_string(), "1/15");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn nemenyi(sizes: &[usize], control: Option<usize>, alternative: Alternative) -> Result<NullDistribution> {
    nemenyi_with_limits(sizes, control, alternative, &Limits::default())
}

/// As [`nemenyi`], within other limits.
///
/// # Errors
/// As for [`nemenyi`].
pub fn nemenyi_with_limits(
    sizes: &[usize],
    control: Option<usize>,
    alternative: Alternative,
    limits: &Limits,
) -> Result<NullDistribution> {
    Family::new(sizes, control, alternative)?.joint_rank_law(centered_ranks(sizes, limits)?, limits)
}

/// Twice the ranks, less their mean.
fn centered_ranks(sizes: &[usize], limits: &Limits) -> Result<Vec<i64>> {
    let n = observations(sizes, limits)? as i64;
    Ok((1..=n).map(|rank| 2 * rank - n - 1).collect())
}

/// The total of the `sizes`, unless even one count for each pair of observations is out of the question.
fn observations(sizes: &[usize], limits: &Limits) -> Result<usize> {
    check_groups(sizes)?;
    let n: f64 = sizes.iter().map(|&size| size as f64).sum();
    if n > 1e5 {
        limits.admit(TASK, Cost::new(n * n, 200.0 * n))?;
    }
    Ok(n as usize)
}
