//! The named null distributions of this shape.

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Cost, Limits, Result};

use super::{BlockDesign, Likeness, Margin, Preferences, TASK, by_block};
use crate::linear::{LinearSum, Summand};
use crate::sizes::check_at_least;
use crate::{BigUint, Count, Counting, NullDistribution, Width, with_counts};

/// The null hypothesis of Kendall's u.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KendallUReferenceSet {
    /// Each judge ranks the objects in a random order.
    Permutation,
    /// Each comparison by each judge is the toss of a fair coin, so preferences may be circular.
    Uniform,
}

permstat_core::named!(KendallUReferenceSet, "reference-set", { Permutation => "permutation", Uniform => "uniform" });

/// The law of Page's L = Σ j Rⱼ for so many untied `blocks` of so many `treatments`.
///
/// # Errors
/// There are fewer than two of either, or the law is beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::page(3, 3)?.upper_tail(41.0).to_string(), "7/216");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn page(blocks: usize, treatments: usize) -> Result<NullDistribution> {
    page_with_limits(blocks, treatments, &Limits::default())
}

/// As [`page`], within other limits.
///
/// # Errors
/// As for [`page`].
pub fn page_with_limits(blocks: usize, treatments: usize, limits: &Limits) -> Result<NullDistribution> {
    let ranks = ranks(blocks, treatments, limits)?;
    linear_law(&LinearSum::new(vec![Summand::products(&ranks, &ranks)?; blocks])?, limits)
}

/// The law of Friedman's Q for so many untied `blocks` of so many `treatments`. Kendall's W is Q over
/// `blocks` × (`treatments` − 1).
///
/// # Errors
/// There are fewer than two of either, or the law is beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::friedman(3, 3)?.upper_tail(6.0).to_string(), "1/36");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn friedman(blocks: usize, treatments: usize) -> Result<NullDistribution> {
    friedman_with_limits(blocks, treatments, &Limits::default())
}

/// As [`friedman`], within other limits.
///
/// # Errors
/// As for [`friedman`].
pub fn friedman_with_limits(blocks: usize, treatments: usize, limits: &Limits) -> Result<NullDistribution> {
    let design = BlockDesign::new(vec![ranks(blocks, treatments, limits)?; blocks], Likeness::Products)?;
    let m = blocks as i128;
    let k = treatments as i128;
    // Four times the sum of the squared deviations of the rank totals.
    let spread = |products: i128| 8 * products + 2 * m * k * (k + 1) * (2 * k + 1) / 3 - k * (m * (k + 1)).pow(2);
    let statistic = |products| 3.0 * spread(products) as f64 / (m * k * (k + 1)) as f64;
    let width = whole_width(design.ln_arrangements());
    with_counts!(width, C => distribution(by_block::law::<C>(&design, width, limits)?, statistic))
}

/// The law of Spearman's footrule 1 − 3 Σ|d|/(n² − 1) for two untied rankings of `n` objects.
///
/// # Errors
/// There are fewer than two objects, or the law is beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::footrule(8)?.upper_tail(0.52).to_string(), "13/420");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn footrule(n: usize) -> Result<NullDistribution> {
    footrule_with_limits(n, &Limits::default())
}

/// As [`footrule`], within other limits.
///
/// # Errors
/// As for [`footrule`].
pub fn footrule_with_limits(n: usize, limits: &Limits) -> Result<NullDistribution> {
    check_at_least(2, "n", n)?;
    let ranks = ranks(2, n, limits)?;
    let width = whole_width(ln_factorial(n as u64));
    let mean = (n as i128).pow(2) - 1;
    let statistic = |sum: i128| (mean - 3 * sum) as f64 / mean as f64;
    with_counts!(width, C => distribution(super::footrule::law::<C>([&ranks; 2], width, limits)?, statistic))
}

/// The law of one object's rank total when so many `judges` rank so many `objects` without ties.
///
/// # Errors
/// There are fewer than two of either, or the law is beyond the default limits.
///
/// ```
/// assert_eq!(permstat_exact::rank_total(2, 6)?.upper_tail(11.0).to_string(), "1/12");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn rank_total(judges: usize, objects: usize) -> Result<NullDistribution> {
    rank_total_with_limits(judges, objects, &Limits::default())
}

/// As [`rank_total`], within other limits.
///
/// # Errors
/// As for [`rank_total`].
pub fn rank_total_with_limits(judges: usize, objects: usize, limits: &Limits) -> Result<NullDistribution> {
    let design = BlockDesign::new(vec![ranks(judges, objects, limits)?; judges], Likeness::Products)?;
    linear_law(&design.object_total()?, limits)
}

/// The law of Kendall's coefficient of agreement u for so many `judges` and `objects`, without ties.
///
/// # Errors
/// There are fewer than two of either, or the law is beyond the default limits.
///
/// ```
/// use permstat_exact::{KendallUReferenceSet, kendall_u};
///
/// assert_eq!(kendall_u(3, 3, KendallUReferenceSet::Uniform)?.upper_tail(0.55).to_string(), "5/32");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn kendall_u(judges: usize, objects: usize, reference_set: KendallUReferenceSet) -> Result<NullDistribution> {
    kendall_u_with_limits(judges, objects, reference_set, &Limits::default())
}

/// As [`kendall_u`], within other limits.
///
/// # Errors
/// As for [`kendall_u`].
pub fn kendall_u_with_limits(
    judges: usize,
    objects: usize,
    reference_set: KendallUReferenceSet,
    limits: &Limits,
) -> Result<NullDistribution> {
    ranks(judges, objects, limits)?;
    let pairs = (objects as u64).saturating_mul(objects as u64 - 1) / 2;
    let null = match reference_set {
        KendallUReferenceSet::Permutation => Preferences::Rankings(vec![(0..objects).collect(); judges]),
        KendallUReferenceSet::Uniform => Preferences::Coins { judges: judges as u64, pairs },
    };
    let width = whole_width(null.ln_total());
    let comparisons = judges as i128 * i128::from(pairs);
    let statistic = |squares: i128| (squares - comparisons) as f64 / (comparisons as f64 * (judges - 1) as f64);
    with_counts!(width, C => distribution(null.law::<C>(width, limits)?, statistic))
}

/// The ranks 1 to `k`, if there is room for `n` such blocks.
fn ranks(n: usize, k: usize, limits: &Limits) -> Result<Margin> {
    check_at_least(2, "n", n)?;
    check_at_least(2, "k", k)?;
    // No law here has fewer values than there are ranks, or needs fewer bits for a count than there are blocks.
    let cells = n as f64 * k as f64;
    limits.admit(TASK, Cost::new(cells * cells / 16.0, cells * (100.0 + n as f64 / 16.0)))?;
    Ok((1..=k as i64).map(|rank| (rank, 1)).collect())
}

/// A type that does not round.
fn whole_width(ln_total: f64) -> Width {
    Counting::default().fraction(true).width(ln_total)
}

fn linear_law(sum: &LinearSum, limits: &Limits) -> Result<NullDistribution> {
    distribution(sum.law::<BigUint>(&Counting::new(limits.clone()).fraction(true))?, |sum| sum as f64)
}

fn distribution<C: Count>(law: Vec<(i128, C)>, statistic: impl Fn(i128) -> f64) -> Result<NullDistribution> {
    NullDistribution::from_counts(law.into_iter().filter_map(|(key, count)| Some((statistic(key), count.to_big()?))))
}
