//! The rank sum of one of two groups.

use permstat_core::{Grouping, Groups, Result, Scaled};
use permstat_null::{Inference, Linear, Method, Shape, Sides, Test, Verdict};
use permstat_ranks::{Ranking, Ties, tallied_ranks};

use super::rank_inference::NormalApproximation;
use crate::tallied;

/// With fewer than this in a group the law is far from normal, and resamples are cheap.
const NORMAL_SIZE: u64 = 10;

/// A test of the Mann-Whitney count of the first group over the second.
pub(super) struct RankSum {
    pub(super) count: f64,
    pub(super) mean: f64,
    pub(super) variance: f64,
    pub(super) z: f64,
    pub(super) verdict: Verdict,
}

impl RankSum {
    pub(super) fn test(
        values: &[f64],
        groups: &Grouping,
        sides: Sides,
        continuity: bool,
        inference: &Inference,
    ) -> Result<Self> {
        let ranking = Ranking::new(values)?;
        let m = groups.sizes()[0] as u64;
        let n = groups.sizes()[1] as u64;
        // The centred ranks of a group add up to its pairs above the other less those below.
        let shape = Linear::two_sample(&Scaled::from_integers(ranking.centered()), groups)?;
        Self::of_shape(&shape, shape.observed() as f64, [m, n], ranking.ties(), (sides, continuity), inference)
    }

    /// The two-sided test, where each of the `values` stands for its count.
    pub(super) fn test_tallied(
        values: &[f64],
        (groups, counts): (&Groups, &[u64]),
        continuity: bool,
        inference: &Inference,
    ) -> Result<Self> {
        let sizes = tallied::sizes(groups, counts)?;
        let (ranks, ties) = tallied_ranks(values, counts)?;
        let shape = tallied::first_sum(groups, &ranks, counts, false)?;
        Self::of_shape(&shape, shape.deviation(), [sizes[0], sizes[1]], &ties, (Sides::Both, continuity), inference)
    }

    /// From the `shape` and the `sum` of the first group's centred ranks, which are doubled.
    fn of_shape(
        shape: &dyn Shape,
        sum: f64,
        [m, n]: [u64; 2],
        ties: &Ties,
        (sides, continuity): (Sides, bool),
        inference: &Inference,
    ) -> Result<Self> {
        let deviation = sum / 2.0;
        let pairs = m as f64 * n as f64;
        let variance = pairs * ties.rank_variance() / (m + n) as f64;
        let mut test = Test::new(shape, sides);
        if m.min(n) >= NORMAL_SIZE {
            test = test.prefer(Method::Asymptotic);
        }
        let (verdict, z) = NormalApproximation { deviation, variance, continuity }.run(test, inference)?;
        Ok(Self { count: pairs / 2.0 + deviation, mean: pairs / 2.0, variance, z, verdict })
    }
}
