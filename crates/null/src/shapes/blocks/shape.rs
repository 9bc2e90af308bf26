//! The shape itself, and its constructors.

use permstat_core::{Center, Cost, Error, Limits, Probability, Region, Result, Scaled, Tail, Tolerance, check};
use permstat_exact::blocks::{BlockDesign, Likeness, Margin};
use permstat_exact::{Counting, Share};
use permstat_moments::{Curve, Departure, Law, Moments};
use permstat_resample::{Resampling, Stream, Tally};

use super::approximations;
use super::height::Layout;
use super::moments::{moments, total_over_pairs};
use super::sampler::{Sampler, Scratch};
use crate::choice::auto::QUICK;
use crate::{Ascent, NullSample, PValue, Shape};

/// A cost of more digits than this was computed, and its last ones mean nothing.
const WRITTEN_DIGITS: i64 = 1_000_000_000_000;

/// How well several blocks agree on the same objects, each block's scores being permuted on their own.
///
/// The disagreement T adds up a cost over the objects and the pairs of blocks, and the statistic is the agreement
/// 1 − T/E(T) (Mielke & Berry 2007). So agreement is the **upper** tail.
///
/// Each constructor takes the blocks' scores, object by object, and optionally how often each object occurs.
///
/// ```
/// use permstat_null::{Blocks, Inference, Sides, Test};
///
/// let judges = [[1.0, 2.0, 3.0], [1.0, 2.0, 3.0], [1.0, 3.0, 2.0]];
/// let shape = Blocks::absolute_differences(&judges, None)?;
/// assert_eq!((shape.disagreement(), shape.agreement()), (4.0, 0.5));
/// let verdict = Test::new(&shape, Sides::Upper).run(&Inference::exact())?;
/// assert_eq!(verdict.p_value()?.to_string(), "0.1944 (exact, 7/36)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Blocks {
    design: BlockDesign,
    /// The sum of the objects' likeness, which falls in step with T.
    observed: i128,
    /// By how much two such sums can differ through rounding alone.
    slack: i128,
    /// T, in steps of the likeness.
    steps: f64,
    /// T for one step.
    unit: f64,
    center: Center,
    /// E(T) − T, in steps.
    excess: f64,
}

impl Blocks {
    /// The cost is the squared difference, so arrangements are ordered by the sum of the objects' squared totals.
    ///
    /// # Errors
    /// There are fewer than two blocks or no objects, the lengths differ, or a score is not finite.
    pub fn squared_differences(blocks: &[impl AsRef<[f64]>], counts: Option<&[u64]>) -> Result<Self> {
        let scaled = Scaled::shifted(&by_object(blocks, counts)?)?;
        let mut shape = Self::new(scaled.integers(), blocks.len(), counts, Likeness::Products)?;
        if !scaled.is_exact() {
            let sizes = shape.design.margins().iter().flatten();
            let size: i128 = sizes.map(|&(score, count)| i128::from(score.abs() + 1) * i128::from(count)).sum();
            shape.slack = size.saturating_mul(2 * blocks.len() as i128);
        }
        Ok(Self { unit: 2.0 * scaled.unit().powi(2), ..shape })
    }

    /// The cost is the absolute difference.
    ///
    /// # Errors
    /// As for [`squared_differences`](Self::squared_differences).
    pub fn absolute_differences(blocks: &[impl AsRef<[f64]>], counts: Option<&[u64]>) -> Result<Self> {
        let scaled = Scaled::shifted(&by_object(blocks, counts)?)?;
        let shape = Self::new(scaled.integers(), blocks.len(), counts, Likeness::Nearness)?;
        // Costs that are not short decimals were rounded twice: when they were computed, and to integers.
        let slack = if scaled.is_exact() { 0 } else { 4 * shape.terms() };
        Ok(Self { unit: scaled.unit(), slack, ..shape })
    }

    /// T counts the objects that not all blocks put in the same category.
    ///
    /// # Errors
    /// There are fewer than two blocks or no objects, or the lengths differ.
    pub fn unanimity(blocks: &[impl AsRef<[usize]>], counts: Option<&[u64]>) -> Result<Self> {
        let codes: Vec<i64> = by_object(blocks, counts)?.into_iter().map(|code| code as i64).collect();
        Self::new(&codes, blocks.len(), counts, Likeness::Unanimity)
    }

    /// Any `cost` of two scores, each given as (block, code) with the earlier block first. It is tabulated, so equal
    /// scores of a block should share a code.
    ///
    /// # Errors
    /// A cost is negative or not finite, the table is beyond the `limits`, or as for [`unanimity`](Self::unanimity).
    pub fn with_cost(
        blocks: &[impl AsRef<[usize]>],
        counts: Option<&[u64]>,
        cost: impl Fn((usize, usize), (usize, usize)) -> f64,
        limits: &Limits,
    ) -> Result<Self> {
        let codes = by_object(blocks, counts)?;
        let named = || (0..blocks.len()).cycle().zip(codes.iter().copied());
        let mut scores: Vec<(usize, usize)> = named().collect();
        scores.sort_unstable();
        scores.dedup();
        let earlier = |block: usize| &scores[..scores.partition_point(|score| score.0 < block)];
        let entries: f64 = scores.iter().map(|score| earlier(score.0).len() as f64).sum();
        limits.admit("tabulating the costs", Cost::new(30.0 * entries, 32.0 * entries))?;
        let mut costs = Vec::with_capacity(entries as usize);
        for &later in &scores {
            limits.poll("tabulating the costs")?;
            costs.extend(earlier(later.0).iter().map(|&first| cost(first, later)));
        }
        if let Some(wrong) = costs.iter().find(|cost| !(cost.is_finite() && **cost >= 0.0)) {
            return Err(Error::data(format!("a cost is {wrong}, but must be finite and not negative")));
        }
        let mut scaled = Scaled::new(&costs)?;
        if scaled.integers().iter().any(|&digits| digits > WRITTEN_DIGITS) {
            scaled = Scaled::rounded(&costs)?;
        }
        limits.poll("tabulating the costs")?;
        let mut integers = scaled.integers().iter().copied();
        let table = scores.iter().map(|score| integers.by_ref().take(earlier(score.0).len()).collect());
        let numbers: Vec<i64> = named().map(|score| scores.partition_point(|other| *other < score) as i64).collect();
        let shape = Self::new(&numbers, blocks.len(), counts, Likeness::Costs(table.collect()))?;
        let slack = if scaled.is_exact() { 0 } else { 2 * shape.terms() + Tolerance::FORMULA.of(shape.steps) as i128 };
        Ok(Self { unit: scaled.unit(), slack, ..shape })
    }

    /// From the `scores` of one object after another.
    fn new(scores: &[i64], blocks: usize, counts: Option<&[u64]>, likeness: Likeness) -> Result<Self> {
        let objects =
            || scores.chunks(blocks).enumerate().map(|(at, scores)| (scores, counts.map_or(1, |counts| counts[at])));
        let margin = |block: usize| objects().map(|(scores, count)| (scores[block], count)).collect::<Margin>();
        let design = BlockDesign::new((0..blocks).map(margin).collect(), likeness)?;
        let likeness = design.likeness();
        let observed: i128 = objects().map(|(scores, count)| likeness.of(scores) * i128::from(count)).sum();
        let steps = match likeness {
            Likeness::Products => {
                objects().map(|(scores, count)| count as f64 * half_squared_differences(scores)).sum()
            }
            _ => -observed as f64,
        };
        let (center, excess) = match total_over_pairs(&design) {
            Some(total) => {
                let n = i128::from(design.n());
                let excess = (observed - total / n) as f64 - (total % n) as f64 / n as f64;
                (Center::ratio(total, design.n()), excess)
            }
            None if *likeness == Likeness::Unanimity => {
                let [mean, ..] = design.unanimity().moments();
                let n = i128::from(design.n());
                let twice = 2.0 * mean;
                (Center::from_twice(twice as i128 - 2 * n, twice.fract() == 0.0), (observed + n) as f64 - mean)
            }
            None => {
                return Err(Error::data("the costs are too many or too large to add up exactly"));
            }
        };
        Ok(Self { design, observed, slack: 0, steps, unit: 1.0, center, excess })
    }

    /// The number of costs in T.
    fn terms(&self) -> i128 {
        let blocks = self.design.margins().len() as i128;
        i128::from(self.n()) * blocks * (blocks - 1) / 2
    }

    /// The number of objects.
    pub fn n(&self) -> u64 {
        self.design.n()
    }

    /// The observed T.
    pub fn disagreement(&self) -> f64 {
        self.steps * self.unit + 0.0
    }

    /// The null mean of T.
    pub fn expected_disagreement(&self) -> f64 {
        (self.steps + self.excess) * self.unit
    }

    /// The observed 1 − T/E(T); NaN if no arrangement has any disagreement.
    pub fn agreement(&self) -> f64 {
        self.excess / (self.steps + self.excess)
    }

    /// The exact null mean, which is 0, variance and skewness of the agreement.
    ///
    /// # Errors
    /// They are beyond the `limits`.
    pub fn agreement_moments(&self, limits: &Limits) -> Result<Moments> {
        let mean = self.steps + self.excess;
        Ok(moments(&self.design, limits)?.centered().affine(if mean > 0.0 { 1.0 / mean } else { 0.0 }, 0.0))
    }

    fn region(&self, tail: Tail) -> Result<Region> {
        Ok(Region::new(tail, self.observed, self.center)?.widened(self.slack))
    }
}

/// The scores of one object after another.
pub(super) fn by_object<T: Copy>(blocks: &[impl AsRef<[T]>], counts: Option<&[u64]>) -> Result<Vec<T>> {
    check::at_least(2, "blocks", blocks.len())?;
    let n = blocks[0].as_ref().len();
    for block in blocks {
        check::same_length(("the first block", n), ("another", block.as_ref().len()))?;
    }
    check::same_length(("each block", n), ("the counts", counts.map_or(n, <[u64]>::len)))?;
    Ok((0..n).flat_map(|object| blocks.iter().map(move |block| block.as_ref()[object])).collect())
}

/// Half the sum of the squared differences between all pairs of `scores`.
fn half_squared_differences(scores: &[i64]) -> f64 {
    let offsets = scores.iter().map(|score| (score - scores[0]) as f64);
    let (sum, squares) = offsets.fold((0.0, 0.0), |(sum, squares), offset| (sum + offset, squares + offset * offset));
    (scores.len() as f64 * squares - sum * sum) / 2.0
}

impl Shape for Blocks {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let region = self.region(tail)?;
        counting.remembered(("blocks", &self.design, region), || self.design.share(region, counting))
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.region(tail)?;
        let sampler = &Sampler::new(&self.design, resampling.limits_used())?;
        resampling.tally(self.work_per_resample(), || {
            let mut scratch = Scratch::default();
            move |stream: &mut Stream| region.contains(sampler.draw(stream, &mut scratch))
        })
    }

    fn work_per_resample(&self) -> f64 {
        Sampler::work(&self.design)
    }

    fn pace(&self) -> f64 {
        // Whether the ratings agree is a branch that cannot be predicted.
        if *self.design.likeness() == Likeness::Unanimity { 2.0 } else { 1.0 }
    }

    fn moments(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        let moments = self.agreement_moments(limits)?;
        let is_fixed = moments.variance() == 0.0;
        Ok(Some(if is_fixed { Probability::ONE } else { Curve::pearson_iii(&moments).tail(self.agreement(), tail) }))
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        approximations::saddlepoint(&self.design, self.excess, tail, limits)
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        false
    }

    fn departure(&self) -> Option<Departure> {
        approximations::departure(&self.design, || moments(&self.design, &Limits::default().capped(QUICK)).ok())
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        let region = self.region(tail)?;
        ascent.admit(self.n() as f64 * self.design.margins().len() as f64, 0.0)?;
        let layout = Layout::new(&self.design)?;
        ascent.region(&layout.climb(), (region, self.observed), |edge| layout.height(edge)).map(Some)
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let sampler = &Sampler::new(&self.design, resampling.limits_used())?;
        let values = resampling.collect(self.work_per_resample(), || {
            let mut scratch = Scratch::default();
            move |stream: &mut Stream| (sampler.draw(stream, &mut scratch) - self.observed) as f64
        })?;
        Ok(Some(NullSample::new(0.0, values)))
    }
}
