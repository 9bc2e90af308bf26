//! The rank sum of one of two groups.

use permstat_core::{Grouping, Result, Scaled};
use permstat_null::{Inference, Linear, Method, Sides, Test, Verdict};
use permstat_ranks::Ranking;

use super::rank_inference::NormalApproximation;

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
        let deviation = shape.observed() as f64 / 2.0;
        let pairs = m as f64 * n as f64;
        let variance = pairs * ranking.ties().rank_variance() / (m + n) as f64;
        let mut test = Test::new(&shape, sides);
        if m.min(n) >= NORMAL_SIZE {
            test = test.prefer(Method::Asymptotic);
        }
        let (verdict, z) = NormalApproximation { deviation, variance, continuity }.run(test, inference)?;
        Ok(Self { count: pairs / 2.0 + deviation, mean: pairs / 2.0, variance, z, verdict })
    }
}
