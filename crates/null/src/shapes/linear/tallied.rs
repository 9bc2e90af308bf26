//! A sum of products of observations that are given by their counts.

use permstat_core::{Limits, Probability, Result, Tail};
use permstat_exact::linear::{LinearSum, Summand};
use permstat_exact::{Counting, Share};
use permstat_moments::{Departure, Moments, PowerSums};
use permstat_resample::{Resampling, Stream, Tally};

use super::{CountedLinear, shifted};
use crate::shapes::score_tables::{ScoreTables, tallied_classes};
use crate::{NullSample, Shape};

/// A [`Linear`](crate::Linear) statistic whose cost does not grow with the counts. It resamples by random tables.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct TalliedLinear {
    /// The distinct values of each variable, ascending, with their counts.
    classes: [Vec<(i64, u64)>; 2],
    counted: CountedLinear,
    tables: ScoreTables,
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
        let rows: Vec<u64> = classes[0].iter().map(|class| class.1).collect();
        let tables = ScoreTables::new(&rows, &classes[1]).ok()?;
        Some(Self { counted: CountedLinear::new(vec![classes.clone()], observed, slack as i128)?, classes, tables })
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

    fn drawing(&self) -> impl FnMut(&mut Stream) -> i128 {
        let x = &self.classes[0];
        self.tables.drawing(move |sums| sums.iter().zip(x).map(|(sum, class)| sum * i128::from(class.0)).sum())
    }
}

impl Shape for TalliedLinear {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let [x, y] = &self.classes;
        self.counted.position().exact(&LinearSum::new([Summand::products(x, y)?])?, tail, counting)
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.counted.position().region(tail)?;
        self.tables.admit(resampling.limits_used())?;
        resampling.tally(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream| region.contains(draw(stream))
        })
    }

    fn work_per_resample(&self) -> f64 {
        self.tables.work()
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
        self.tables.admit(resampling.limits_used())?;
        let values = resampling.collect(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream| self.counted.position().deviation(draw(stream))
        })?;
        Ok(Some(NullSample::new(self.deviation(), values)))
    }
}
