//! The sum of squares between groups, without strata, as a sum of squared linear statistics.

use std::collections::BTreeMap;

use permstat_core::{Limits, Probability, Result};
use permstat_moments::tilting::{self, binned};
use permstat_moments::{Departure, PowerSums, Profile};

use crate::shapes::sphere::{Contrasts, Sphere, scored};

/// The scores are tilted once for each direction, so they have fewer bins than for a single tail.
const BINS: usize = 32;

/// How far the law is from chi-square, for groups of these `sizes` and the classes of the `scores`.
pub(super) fn departure(sizes: impl IntoIterator<Item = u64>, scores: &[(f64, f64)]) -> Departure {
    let mut kinds = BTreeMap::<u64, f64>::new();
    sizes.into_iter().for_each(|size| *kinds.entry(size).or_default() += 1.0);
    let n = scores.iter().map(|(_, count)| count).sum();
    let profile = Profile::of(scores);
    let of_sum = |size: u64| Departure::linear([(Profile::indicator(size as f64, n), profile, 1.0)]);
    let sums: Vec<_> = kinds.iter().map(|(&size, &groups)| (of_sum(size), groups)).collect();
    Departure::quadratic(&sums, kinds.values().sum::<f64>() - 1.0)
}

/// The upper tail of the sum of squares from `between`, unless there are too many groups.
pub(super) fn saddlepoint(
    sizes: &[usize],
    scores: &[(f64, f64)],
    between: f64,
    limits: &Limits,
) -> Result<Option<Probability>> {
    let sizes: Vec<f64> = sizes.iter().map(|&size| size as f64).collect();
    let Some(contrasts) = Contrasts::new(&sizes) else { return Ok(None) };
    let all = PowerSums::of_counted(scores.iter().copied());
    if all.second == 0.0 {
        return Ok(Some(Probability::ONE));
    }
    let bins = binned(scores, BINS);
    let linear = |levels: &[f64]| tilting::products(&scored(levels, &sizes), &bins, 0.0);
    let sphere = Sphere { contrasts: &contrasts, linear: &linear, total_df: all.n - 1.0 };
    sphere.beyond((all.n - 1.0) * between / all.second, limits).map(Some)
}
