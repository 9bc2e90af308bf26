//! The sum of squares between groups, for observations that are given by their counts.

use permstat_core::{Cost, Grouping, Limits, Probability, Result, Tail, Tolerance, TwoSided};
use permstat_exact::group_sums::JointSums;
use permstat_exact::{Counting, Share};
use permstat_resample::{Resampling, Stream, Tally};

use super::approximations;
use super::between::Between;
use crate::shapes::linear::shifted;
use crate::shapes::score_tables::{ScoreTables, tallied_classes};
use crate::{Departure, NullSample, Shape, TalliedLinear};

/// As [`GroupSums::between`](crate::GroupSums::between), at a cost that does not grow with the counts. It has
/// only the upper tail, and resamples by random tables.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct TalliedBetween {
    sizes: Vec<u64>,
    /// The distinct scores, ascending, with their counts.
    classes: Vec<(i64, u64)>,
    sums: Vec<i128>,
    /// With two groups, the sum of the first, whose square this is.
    two_samples: Option<TalliedLinear>,
    tables: ScoreTables,
}

impl TalliedBetween {
    /// Each of the `scores` stands for its positive count, and all together add up to 0.
    ///
    /// # Errors
    /// The counts add up to more than 2⁵³.
    pub fn new(scores: &[i64], groups: &Grouping, counts: &[u64]) -> Result<Self> {
        let mut sizes = vec![0; groups.count()];
        let mut sums = vec![0; groups.count()];
        for ((&group, &score), &count) in groups.codes().iter().zip(scores).zip(counts) {
            sizes[group] += count;
            sums[group] += i128::from(score) * i128::from(count);
        }
        debug_assert_eq!(sums.iter().sum::<i128>(), 0);
        let classes = tallied_classes(scores, counts);
        let tables = ScoreTables::new(&sizes, &classes)?;
        let is_first: Vec<i64> = groups.codes().iter().map(|&code| i64::from(code == 0)).collect();
        let two_samples = (sizes.len() == 2).then(|| TalliedLinear::new(&is_first, scores, counts, false)).flatten();
        Ok(Self { sizes, classes, sums, two_samples, tables })
    }

    /// The observed sum of squares.
    pub fn observed(&self) -> f64 {
        between(&self.sums, &self.sizes)
    }

    fn sizes(&self) -> Vec<usize> {
        self.sizes.iter().map(|&size| size as usize).collect()
    }

    fn scores(&self) -> Vec<(f64, f64)> {
        shifted(&self.classes)
    }

    fn drawing(&self) -> impl FnMut(&mut Stream) -> f64 {
        self.tables.drawing(|sums| between(sums, &self.sizes))
    }
}

fn between(sums: &[i128], sizes: &[u64]) -> f64 {
    sums.iter().zip(sizes).map(|(&sum, &size)| (sum as f64).powi(2) / size as f64).sum()
}

impl Shape for TalliedBetween {
    fn exact(&self, _: Tail, counting: &Counting) -> Result<Share> {
        if let Some(linear) = &self.two_samples {
            return linear.exact(Tail::Both(TwoSided::Distance), counting);
        }
        let beyond_reach = |_| counting.limits().refuse("the exact test", Cost::new(f64::INFINITY, 0.0));
        let sums = JointSums::tallied(&self.classes, &self.sizes).map_err(beyond_reach)?;
        // All sums fit 62 bits, or that would have failed.
        let between = Between::new(&self.sizes(), self.sums.iter().map(|&sum| sum as i64).collect(), false);
        sums.symmetric(None).share(|sums| between.compare(sums).is_ge(), counting)
    }

    fn resample(&self, _: Tail, resampling: &Resampling) -> Result<Tally> {
        self.tables.admit(resampling.limits_used())?;
        let threshold = Tolerance::FORMULA.below(self.observed());
        resampling.tally(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream| draw(stream) >= threshold
        })
    }

    fn work_per_resample(&self) -> f64 {
        self.tables.work()
    }

    fn saddlepoint(&self, _: Tail, limits: &Limits) -> Result<Option<Probability>> {
        match &self.two_samples {
            Some(linear) => linear.saddlepoint(Tail::Both(TwoSided::Distance), limits),
            None => approximations::saddlepoint(&self.sizes(), &self.scores(), self.observed(), limits),
        }
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        false
    }

    fn departure(&self) -> Option<Departure> {
        Some(approximations::departure(self.sizes.iter().copied(), &self.scores()))
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        Ok(Some(NullSample::new(self.observed(), resampling.collect(self.work_per_resample(), || self.drawing())?)))
    }
}
