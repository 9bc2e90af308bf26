//! The shape itself.

use std::cmp::Ordering;
use std::fmt;
use std::sync::OnceLock;

use permstat_core::{
    Cost, Error, Grouping, Limits, Probability, Result, Scaled, Tail, Tolerance, TwoSided, check, describe,
};
use permstat_exact::group_sums::JointSums;
use permstat_exact::{Counting, Share};
use permstat_moments::{Curve, Departure, Law, MatrixSums, Moments};
use permstat_resample::splitting::Climb;
use permstat_resample::{Resampling, Shuffler, Stream, Tally};

use super::approximations;
use super::between::Between;
use super::height::{OfSums, layout};
use super::sampler::Urn;
use crate::shapes::climbing::are_unequal;
use crate::shapes::linear::{classes, shifted};
use crate::{Ascent, Linear, NullSample, PValue, Shape};

/// A function of the sums that the groups have of some scores: the sum of squares between groups, or your own.
///
/// It has an upper and a lower tail. The exact method handles ties and strata, and reaches furthest where the scores
/// lie on a narrow lattice, as ranks do. The sum of squares also has the moments and, for up to 41 groups, the
/// saddlepoint, unless there are strata.
///
/// ```
/// use permstat_null::{GroupSums, Grouping, Inference, Scaled, Sides, Test};
///
/// let scores = Scaled::new(&[1.0, 2.0, 4.0, 5.0, 8.0, 9.0])?;
/// let shape = GroupSums::between(&scores, &Grouping::from_sizes(&[2, 2, 2]))?;
/// let verdict = Test::new(&shape, Sides::Upper).run(&Inference::exact())?;
/// assert_eq!(verdict.p_value()?.to_string(), "0.06667 (exact, 1/15)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
pub struct GroupSums<'a> {
    scores: Vec<i64>,
    grouping: Grouping,
    urns: Vec<Urn>,
    sums: Vec<i64>,
    statistic: Statistic<'a>,
    /// Two groups without strata are two samples, whose engine reaches further.
    two_samples: Option<Linear>,
    /// The distinct scores with their counts, once an approximation has needed them.
    classes: OnceLock<Vec<(f64, f64)>>,
}

type Function<'a> = dyn Fn(&[i64]) -> f64 + Sync + Send + 'a;

enum Statistic<'a> {
    Between(Between),
    Given { function: Box<Function<'a>>, observed: f64 },
}

impl<'a> GroupSums<'a> {
    /// The sum of squares between the groups, Σ n_j (mean_j − mean)². It orders the arrangements as F does.
    ///
    /// # Errors
    /// There are fewer than two groups, one is empty, or the lengths differ.
    pub fn between(scores: &Scaled, grouping: &Grouping) -> Result<Self> {
        check_layout(scores, grouping)?;
        // A large common part would drown the differences in floating point.
        let level = scores.integers().iter().sum::<i64>() / grouping.n() as i64;
        let centered: Vec<i64> = scores.integers().iter().map(|score| score - level).collect();
        let between = Between::new(grouping.sizes(), grouping.sums(&centered), !scores.is_exact());
        let two_samples = (grouping.count() == 2).then(|| Linear::two_sample(scores, grouping)).transpose()?;
        Ok(Self { two_samples, ..Self::of(centered, grouping, Statistic::Between(between)) })
    }

    /// Any `statistic` of the groups' sums of the [integers](Scaled::integers). It should be on the scale of a z
    /// score or above, as values within 10⁻¹⁰ × max(1, |observed|) tie. A NaN counts as extreme.
    ///
    /// # Errors
    /// As for [`between`](Self::between), or the observed statistic is NaN.
    pub fn new(
        scores: &Scaled,
        grouping: &Grouping,
        statistic: impl Fn(&[i64]) -> f64 + Sync + Send + 'a,
    ) -> Result<Self> {
        check_layout(scores, grouping)?;
        let observed = statistic(&grouping.sums(scores.integers()));
        if observed.is_nan() {
            return Err(Error::data("the statistic of the observed data is not a number"));
        }
        let statistic = Statistic::Given { function: Box::new(statistic), observed };
        Ok(Self::of(scores.integers().to_vec(), grouping, statistic))
    }

    fn of(scores: Vec<i64>, grouping: &Grouping, statistic: Statistic<'a>) -> Self {
        let urns = vec![Urn::new(scores.clone(), grouping.codes().to_vec())];
        let sums = grouping.sums(&scores);
        Self { scores, grouping: grouping.clone(), urns, sums, statistic, two_samples: None, classes: OnceLock::new() }
    }

    /// Permutes the labels within `blocks` only. The statistic stays the same.
    ///
    /// # Errors
    /// The blocks label another number of observations.
    pub fn within(mut self, blocks: &Grouping) -> Result<Self> {
        check::same_length(("the scores", self.scores.len()), (blocks.name(), blocks.n()))?;
        let scores = blocks.split(self.scores.iter().copied());
        let groups = blocks.split(self.grouping.codes().iter().copied());
        let strata = scores.into_iter().zip(groups).filter(|(scores, _)| !scores.is_empty());
        self.urns = strata.map(|(scores, groups)| Urn::new(scores, groups)).collect();
        self.two_samples = self.two_samples.filter(|_| self.urns.len() == 1);
        Ok(self)
    }

    /// The observed statistic. A sum of squares is that of the [integers](Scaled::integers).
    pub fn observed(&self) -> f64 {
        self.value(&self.sums)
    }

    /// The first three permutation moments of a sum of squares without strata.
    pub fn null_moments(&self) -> Option<Moments> {
        if !self.is_plain_between() {
            return None;
        }
        // What is not between the groups is within them, and that is a sum over pairs.
        let scores: Vec<f64> = self.scores.iter().map(|&score| score as f64).collect();
        let sizes = self.grouping.sizes();
        let total = describe::sum_of_squares(&scores);
        let weights: Vec<f64> = sizes.iter().map(|&size| 0.5 / size as f64).collect();
        let within =
            Moments::pairwise(&MatrixSums::within_groups(sizes, &weights), &MatrixSums::squared_differences(&scores));
        Some(within.affine(-1.0, total))
    }

    /// Whether this is a sum of squares without strata.
    fn is_plain_between(&self) -> bool {
        self.urns.len() == 1 && matches!(self.statistic, Statistic::Between(_))
    }

    fn classes(&self) -> &[(f64, f64)] {
        self.classes.get_or_init(|| shifted(&classes(&self.scores)))
    }

    fn value(&self, sums: &[i64]) -> f64 {
        match &self.statistic {
            Statistic::Between(between) => between.centered(sums),
            Statistic::Given { function, .. } => function(sums),
        }
    }

    /// Whether `sums` are at least as extreme as those observed, which they are unless they are on the `near` side.
    #[inline]
    fn is_extreme(&self, sums: &[i64], near: Ordering) -> bool {
        match &self.statistic {
            Statistic::Between(between) => between.compare(sums) != near,
            Statistic::Given { function, observed } => reaches(function(sums), *observed, near),
        }
    }

    /// How near `sums` are to the tail, for splitting.
    #[inline]
    fn height(&self, sums: &[i64], near: Ordering) -> f64 {
        let (value, is_extreme) = match &self.statistic {
            Statistic::Between(between) => (between.uncentered(sums), between.compare(sums) != near),
            Statistic::Given { function, observed } => {
                let value = function(sums);
                (value, reaches(value, *observed, near))
            }
        };
        if is_extreme { f64::INFINITY } else { -f64::from(near as i8) * value }
    }

    /// Sets up the space for drawing, and returns the function that gives `judge` the sums of a resample.
    fn drawing<T>(&self, judge: impl Fn(&[i64]) -> T) -> impl FnMut(&mut Stream) -> T {
        let mut scratch = Vec::new();
        let mut sums = self.sums.clone();
        let urns = &self.urns;
        move |stream| {
            sums.fill(0);
            urns.iter().for_each(|urn| urn.deal(stream, &mut scratch, &mut sums));
            judge(&sums)
        }
    }
}

/// Whether a caller's `value` is tied with the `observed` one, or not on its `near` side.
#[inline]
fn reaches(value: f64, observed: f64, near: Ordering) -> bool {
    let is_tied = observed.is_finite() && (value - observed).abs() <= Tolerance::STATISTIC.around(observed);
    is_tied || value.partial_cmp(&observed) != Some(near)
}

fn check_layout(scores: &Scaled, grouping: &Grouping) -> Result<()> {
    check::at_least(2, "groups", grouping.count())?;
    grouping.check(scores.integers().len(), 1)
}

/// The side of the observed value that is not in the `tail`.
fn near_side(tail: Tail) -> Result<Ordering> {
    match tail {
        Tail::Upper => Ok(Ordering::Less),
        Tail::Lower => Ok(Ordering::Greater),
        Tail::Both(_) => Err(Error::setting("alternative", "a function of the group sums has one tail")),
    }
}

impl Shape for GroupSums<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let near = near_side(tail)?;
        let k = self.sums.len();
        if let (Some(linear), Tail::Upper) = (&self.two_samples, tail) {
            return linear.exact(Tail::Both(TwoSided::Distance), counting);
        }
        let cells = self.urns.len() as f64 * k as f64;
        counting.limits().admit("listing the groups of each block", Cost::new(20.0 * cells, 24.0 * cells))?;
        let stratum = |urn: &Urn| {
            let mut sizes = vec![0; k];
            urn.takers.iter().for_each(|&(group, size)| sizes[group] = size);
            (urn.scores.clone(), sizes)
        };
        let sums = JointSums::new(self.urns.iter().map(stratum).collect())?;
        match &self.statistic {
            Statistic::Between(between) => between.share(&sums.symmetric(None), near, counting),
            Statistic::Given { .. } => sums.share(|sums| self.is_extreme(sums, near), counting),
        }
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let near = near_side(tail)?;
        resampling.tally(self.work_per_resample(), || self.drawing(move |sums| self.is_extreme(sums, near)))
    }

    fn work_per_resample(&self) -> f64 {
        10.0 + 3.0 * self.sums.len() as f64 + self.urns.iter().map(Urn::work).sum::<f64>()
    }

    fn pace(&self) -> f64 {
        Shuffler::pace(self.scores.len())
    }

    fn moments(&self, tail: Tail, _limits: &Limits) -> Result<Option<Probability>> {
        near_side(tail)?;
        let Some(between) = self.null_moments() else { return Ok(None) };
        if between.variance() <= Tolerance::STATISTIC.of(between.mean()).powi(2) {
            return Ok(Some(Probability::ONE));
        }
        Ok(Some(Curve::pearson_iii(&between).tail(self.observed(), tail)))
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        near_side(tail)?;
        match &self.two_samples {
            _ if tail != Tail::Upper || !self.is_plain_between() => Ok(None),
            Some(linear) => linear.saddlepoint(Tail::Both(TwoSided::Distance), limits),
            None => approximations::saddlepoint(self.grouping.sizes(), self.classes(), self.observed(), limits),
        }
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        false
    }

    fn departure(&self) -> Option<Departure> {
        let sizes = self.grouping.sizes().iter().map(|&size| size as u64);
        self.is_plain_between().then(|| approximations::departure(sizes, self.classes()))
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        let near = near_side(tail)?;
        let groups = self.sums.len();
        if let (Some(linear), Tail::Upper) = (&self.two_samples, tail) {
            return linear.climb(Tail::Both(TwoSided::Distance), ascent);
        }
        let (set, scores) = layout(&self.urns)?;
        let update = 10.0 + 3.0 * groups as f64;
        let climb = Climb::new(&set, update + set.n() as f64)
            .update_work(update)
            .summary_bytes(8.0 * groups as f64)
            .separate_peaks(are_unequal(self.grouping.sizes()));
        let height = |near| OfSums { scores: &scores, groups, height: move |sums: &[i64]| self.height(sums, near) };
        ascent.tails(&climb, (near, None), height).map(Some)
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let values = resampling.collect(self.work_per_resample(), || self.drawing(|sums| self.value(sums)))?;
        Ok(Some(NullSample::new(self.observed(), values)))
    }
}

impl fmt::Debug for GroupSums<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GroupSums").field("sizes", &self.grouping.sizes()).finish_non_exhaustive()
    }
}
