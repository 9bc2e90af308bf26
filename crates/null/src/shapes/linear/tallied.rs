//! A sum of products of observations that are given by their counts.

use std::collections::BTreeMap;

use permstat_core::{Cost, Limits, Probability, Result, Tail};
use permstat_exact::linear::{LinearSum, Summand};
use permstat_exact::{Counting, Share};
use permstat_moments::{Departure, Moments, PowerSums};
use permstat_resample::table::TableSampler;
use permstat_resample::{Resampling, Stream, Tally};

use super::{CountedLinear, shifted};
use crate::{NullSample, Shape};

/// A [`Linear`](crate::Linear) statistic whose cost does not grow with the counts. It resamples by random tables.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct TalliedLinear {
    /// The distinct values of each variable, ascending, with their counts.
    classes: [Vec<(i64, u64)>; 2],
    counted: CountedLinear,
    sampler: TableSampler,
}

impl TalliedLinear {
    /// Σ x y, where each pair stands for its positive count. If the values `are_rounded`, each is off by less than 1. It
    /// is `None` if the sums outgrow 128 bits.
    pub fn new(x: &[i64], y: &[i64], counts: &[u64], are_rounded: bool) -> Option<Self> {
        let classes = [x, y].map(|values| tallied_classes(values, counts));
        let terms = || x.iter().zip(y).zip(counts);
        let product =
            |((&x, &y), &count): ((&i64, &i64), &u64)| (i128::from(x) * i128::from(y)).checked_mul(count.into());
        let observed = terms().try_fold(0i128, |sum, term| sum.checked_add(product(term)?))?;
        // An error in a value is carried by its partner's distance from the middle.
        let spread = |classes| shifted(classes).iter().map(|(value, count)| value.abs() * count).sum::<f64>();
        let slack = if are_rounded { 2.0 * classes.iter().map(spread).fold(f64::INFINITY, f64::min) } else { 0.0 };
        let [rows, columns] = classes.each_ref().map(|classes| classes.iter().map(|class| class.1).collect::<Vec<_>>());
        let sampler = TableSampler::two_way(&rows, &columns).ok()?;
        Some(Self { counted: CountedLinear::new(vec![classes.clone()], observed, slack as i128)?, classes, sampler })
    }

    /// The observed sum less its permutation mean.
    pub fn deviation(&self) -> f64 {
        let position = self.counted.position();
        position.deviation(position.observed)
    }

    /// The first four permutation moments of the sum.
    pub fn null_moments(&self) -> Moments {
        let [x, y] = self.classes.each_ref().map(|classes| PowerSums::of_counted(shifted(classes).into_iter()));
        Moments::linear(&x, &y).centered().affine(1.0, -self.counted.position().deviation(0))
    }

    fn cells(&self) -> f64 {
        self.classes.iter().map(|classes| classes.len() as f64).product()
    }

    /// Checks that a table for each thread fits in memory.
    fn admit_tables(&self, limits: &Limits) -> Result<()> {
        limits.admit("drawing random tables", Cost::new(0.0, 64.0 * self.cells())).map(drop)
    }

    fn drawing(&self) -> impl FnMut(&mut Stream) -> i128 {
        let [x, y] = &self.classes;
        let mut tables = self.sampler.tables();
        move |stream| {
            let of_row =
                |row: &[u64]| row.iter().zip(y).map(|(&count, y)| i128::from(count) * i128::from(y.0)).sum::<i128>();
            tables.draw(stream).chunks_exact(y.len()).zip(x).map(|(row, x)| i128::from(x.0) * of_row(row)).sum()
        }
    }
}

/// The distinct `values`, ascending, each with the sum of its `counts`.
pub(crate) fn tallied_classes(values: &[i64], counts: &[u64]) -> Vec<(i64, u64)> {
    let mut classes = BTreeMap::new();
    values.iter().zip(counts).for_each(|(&value, count)| *classes.entry(value).or_insert(0) += count);
    classes.into_iter().collect()
}

impl Shape for TalliedLinear {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let [x, y] = &self.classes;
        self.counted.position().exact(&LinearSum::new([Summand::products(x, y)?])?, tail, counting)
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.counted.position().region(tail)?;
        self.admit_tables(resampling.limits_used())?;
        resampling.tally(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream| region.contains(draw(stream))
        })
    }

    fn work_per_resample(&self) -> f64 {
        self.sampler.work() + 2.0 * self.cells()
    }

    fn moments(&self, tail: Tail, _limits: &Limits) -> Result<Option<Probability>> {
        self.counted.position().fitted(self.null_moments(), tail).map(Some)
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        self.counted.saddlepoint(tail, limits).map(Some)
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        self.counted.is_plain()
    }

    fn departure(&self) -> Option<Departure> {
        Some(self.counted.departure())
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        self.admit_tables(resampling.limits_used())?;
        let values = resampling.collect(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream| self.counted.position().deviation(draw(stream))
        })?;
        Ok(Some(NullSample::new(self.deviation(), values)))
    }
}
