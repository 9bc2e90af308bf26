//! The large-sample laws of rank statistics without ties, each on the scale of its statistic.
//!
//! They match the exact distributions of the same names in `permstat-exact`, and make no continuity correction.
//!
//! ```
//! use permstat_moments::{Law, limit};
//!
//! assert!((limit::mann_whitney(&[40, 50])?.upper_quantile(0.05) - 1202.57).abs() < 0.01);
//! # Ok::<(), permstat_moments::Error>(())
//! ```

use permstat_core::combinatorics::lcm;
use permstat_core::{Alternative, Error, Result, check};

use crate::{ChiSquare, Curve, LargestDifference, Moments};

fn normal(mean: f64, variance: f64) -> Curve {
    Curve::pearson_iii(&Moments::new(mean, variance, 0.0))
}

fn at_least(least: usize, setting: &'static str, size: usize) -> Result<f64> {
    if size >= least {
        Ok(size as f64)
    } else {
        Err(Error::setting(setting, format!("must be at least {least}, not {size}")))
    }
}

fn groups(sizes: &[usize]) -> Result<Vec<f64>> {
    if sizes.len() < 2 {
        return Err(Error::setting("sizes", "needs at least two groups"));
    }
    sizes.iter().map(|&size| at_least(1, "sizes", size)).collect()
}

/// The count of the pairs between two groups, which is independent of such counts within either.
fn pairs_between(m: f64, n: f64) -> Moments {
    Moments::new(m * n / 2.0, m * n * (m + n + 1.0) / 12.0, 0.0)
}

/// The count of the pairs of each group with all the groups before it.
fn ordered_pairs(sizes: &[f64]) -> Moments {
    (0..sizes.len()).map(|group| pairs_between(sizes[..group].iter().sum(), sizes[group])).sum()
}

/// The normal law of the Mann-Whitney count.
///
/// # Errors
/// There are not two groups, or one is empty.
pub fn mann_whitney(sizes: &[usize]) -> Result<Curve> {
    check::exactly(2, "groups", sizes.len()).map_err(|error| Error::setting("sizes", error.to_string()))?;
    jonckheere(sizes)
}

/// The normal law of the signed-rank sum.
///
/// # Errors
/// `n` is 0.
pub fn wilcoxon_signed_rank(n: usize) -> Result<Curve> {
    at_least(1, "n", n).map(|n| normal(n * (n + 1.0) / 4.0, n * (n + 1.0) * (2.0 * n + 1.0) / 24.0))
}

/// The chi-square law of the Kruskal-Wallis H.
///
/// # Errors
/// There are under two groups, or one is empty.
pub fn kruskal_wallis(sizes: &[usize]) -> Result<ChiSquare> {
    ChiSquare::new(groups(sizes)?.len() as f64 - 1.0)
}

/// The normal law of Jonckheere's J.
///
/// # Errors
/// As for [`kruskal_wallis`].
pub fn jonckheere(sizes: &[usize]) -> Result<Curve> {
    Ok(Curve::pearson_iii(&ordered_pairs(&groups(sizes)?)))
}

/// The normal law of the Mack-Wolfe count for a known `peak`, counted from 0.
///
/// # Errors
/// As for [`kruskal_wallis`], or the peak is not a group.
pub fn mack_wolfe(sizes: &[usize], peak: usize) -> Result<Curve> {
    let sizes = groups(sizes)?;
    let Some((rising, [top, falling @ ..])) = sizes.split_at_checked(peak) else {
        return Err(Error::setting("peak", "is not one of the groups"));
    };
    Ok(Curve::pearson_iii(
        &(ordered_pairs(rising) + ordered_pairs(falling) + pairs_between(rising.iter().chain(falling).sum(), *top)),
    ))
}

/// The normal law of the treatments' rank sum, the control being the first group.
///
/// # Errors
/// As for [`kruskal_wallis`].
pub fn fligner_wolfe(sizes: &[usize]) -> Result<Curve> {
    let sizes = groups(sizes)?;
    let treated: f64 = sizes[1..].iter().sum();
    Ok(Curve::pearson_iii(&pairs_between(sizes[0], treated).affine(1.0, treated * (treated + 1.0) / 2.0)))
}

/// The limit of the largest pairwise rank statistic W* of Steel and Dwass: over all pairs, or over those with a
/// `control`, which is counted from 0. For all pairs and two sides it is the range of standard normals, whatever the
/// sizes.
///
/// # Errors
/// As for [`kruskal_wallis`], the control is not a group, or all pairs of over 30 unequal groups are one-sided.
pub fn steel_dwass(sizes: &[usize], control: Option<usize>, alternative: Alternative) -> Result<LargestDifference> {
    let sizes = groups(sizes)?;
    let is_range = control.is_none() && alternative == Alternative::TwoSided;
    let deviations = sizes.iter().map(|size| if is_range { 1.0 } else { size.sqrt().recip() }).collect();
    LargestDifference::new(deviations, true, control, alternative)
}

/// The limit of the statistic of Hayter and Stone: that of [`steel_dwass`] for all pairs and an increase.
///
/// # Errors
/// As for [`steel_dwass`].
pub fn hayter_stone(sizes: &[usize]) -> Result<LargestDifference> {
    steel_dwass(sizes, None, Alternative::Greater)
}

/// The limit of the largest difference of mean joint ranks, times the least common multiple of the `sizes`: over all
/// pairs, or over those with a `control`, which is counted from 0.
///
/// # Errors
/// As for [`kruskal_wallis`], the control is not a group, all pairs are one-sided, or the multiple exceeds 128 bits.
pub fn nemenyi(sizes: &[usize], control: Option<usize>, alternative: Alternative) -> Result<LargestDifference> {
    check::two_sided_or_control(control, alternative)?;
    let counts = sizes.iter().map(|&size| size as u128);
    let sizes = groups(sizes)?;
    let scale = lcm(counts).ok_or_else(|| Error::data("the least common multiple of the sizes exceeds 128 bits"))?;
    let n: f64 = sizes.iter().sum();
    let deviations = sizes.iter().map(|size| scale as f64 * (n * (n + 1.0) / 12.0 / size).sqrt()).collect();
    LargestDifference::new(deviations, false, control, alternative)
}

/// The normal law of Page's L for `n` blocks of `k` treatments.
///
/// # Errors
/// There are no blocks, or under two treatments.
pub fn page(n: usize, k: usize) -> Result<Curve> {
    let n = at_least(1, "n", n)?;
    let k = at_least(2, "k", k)?;
    Ok(normal(n * k * (k + 1.0).powi(2) / 4.0, n * (k.powi(3) - k).powi(2) / (144.0 * (k - 1.0))))
}

/// The chi-square law of Friedman's Q.
///
/// # Errors
/// As for [`page`].
pub fn friedman(n: usize, k: usize) -> Result<ChiSquare> {
    ChiSquare::new(at_least(1, "n", n).and(at_least(2, "k", k))? - 1.0)
}

/// The normal law of one object's rank total, where `n` judges rank `k` objects.
///
/// # Errors
/// As for [`page`].
pub fn rank_total(n: usize, k: usize) -> Result<Curve> {
    let n = at_least(1, "n", n)?;
    let k = at_least(2, "k", k)?;
    Ok(normal(n * (k + 1.0) / 2.0, n * (k * k - 1.0) / 12.0))
}

/// The normal law of Kendall's tau.
///
/// # Errors
/// `n` is below 2.
pub fn kendall(n: usize) -> Result<Curve> {
    at_least(2, "n", n).map(|n| normal(0.0, (4.0 * n + 10.0) / (9.0 * n * (n - 1.0))))
}

/// The normal law of Spearman's rho.
///
/// # Errors
/// `n` is below 2.
pub fn spearman(n: usize) -> Result<Curve> {
    at_least(2, "n", n).map(|n| normal(0.0, 1.0 / (n - 1.0)))
}

/// The normal law of the footrule coefficient.
///
/// # Errors
/// `n` is below 2.
pub fn footrule(n: usize) -> Result<Curve> {
    at_least(2, "n", n).map(|n| normal(0.0, (2.0 * n * n + 7.0) / (5.0 * (n + 1.0) * (n - 1.0).powi(2))))
}
