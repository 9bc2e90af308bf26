//! Welch's statistic as a shape, and its test.

use permstat_core::{Error, Grouping, Limits, ReferenceSet, Result, Scaled, Tail, Tolerance, TwoSided, describe};
use permstat_exact::{Counting, Share};
use permstat_moments::{FisherF, StudentT};
use permstat_null::{Ascent, Custom, Inference, Method, NullSample, PValue, Shape, Sides, Test, Verdict};
use permstat_resample::{Resampling, Stream, Tally};

use super::sampler::Sampler;
use super::statistic::{Form, Summary};

/// If Σ|d|³/(Σd²)^1.5 of the deviations d is below this in every group, skewness moves a one-sided 5% by about 0.005
/// at most. It takes 1,000 normal values, 2,300 exponential ones, or 400 rare events.
const NEAR_NORMAL: f64 = 0.05;

/// Welch's t or F, computed afresh in each assignment of the values to the groups.
#[derive(Debug)]
pub(crate) struct Welch<'a> {
    form: Form,
    values: &'a [i64],
    grouping: &'a Grouping,
    sampler: Sampler<'a>,
    summary: Summary<'a>,
    observed: f64,
}

impl<'a> Welch<'a> {
    /// For two or more groups, and just two for t. Fails if there are `blocks`, or a group of one.
    pub(crate) fn new(
        form: Form,
        scores: &'a Scaled,
        grouping: &'a Grouping,
        blocks: Option<&Grouping>,
    ) -> Result<Self> {
        if blocks.is_some() {
            return Err(Error::setting("variant", "welch does not go with blocks"));
        }
        let values = scores.integers();
        grouping.check(values.len(), 2)?;
        let mut summary = Summary::new(grouping.sizes());
        summary.fill(values, grouping.codes());
        let observed = summary.statistic(form);
        Ok(Self { form, values, grouping, sampler: Sampler::new(values, grouping.sizes()), summary, observed })
    }

    pub(crate) fn observed(&self) -> f64 {
        self.observed
    }

    /// The degrees of freedom of t, or of the denominator of F.
    pub(crate) fn df(&self) -> f64 {
        self.summary.df()
    }

    /// The denominator of t, in steps of the scores.
    pub(crate) fn standard_error(&self) -> f64 {
        self.summary.standard_error()
    }

    /// Runs the test, with Welch's own as its asymptotic method.
    pub(crate) fn test(&self, inference: &Inference) -> Result<Verdict> {
        let test = match self.form {
            Form::T => Test::new(self, Sides::Both).asymptotic(self.observed, StudentT::new(self.df())?),
            Form::F => {
                let law = FisherF::new(self.grouping.count() as f64 - 1.0, self.df())?;
                Test::new(self, Sides::Upper).asymptotic(self.observed, law)
            }
        };
        if self.is_near_normal() { test.prefer(Method::Asymptotic) } else { test }.run(inference)
    }

    fn is_near_normal(&self) -> bool {
        self.grouping.split(self.values.iter().map(|&value| value as f64)).iter().all(|sample| {
            let cubes: f64 = describe::centered(sample).iter().map(|deviation| deviation.abs().powi(3)).sum();
            cubes < NEAR_NORMAL * describe::sum_of_squares(sample).powf(1.5)
        })
    }

    fn tie_width(&self) -> f64 {
        // It also covers the rounding of data that are not short decimals.
        Tolerance::STATISTIC.around(self.observed)
    }

    /// The steps from the sums to the statistic.
    fn statistic_work(&self) -> f64 {
        self.grouping.count() as f64 * if self.form == Form::T { 30.0 } else { 80.0 }
    }

    /// The statistic of `values` as a function of their labels, for the engines that move labels.
    fn of_labels<'s>(&'s self, values: &'s [i64], labels: &[usize]) -> Custom<'s> {
        let shape = Custom::with_scratch(ReferenceSet::labels(labels), move || {
            let mut summary = self.summary.clone();
            move |labels: &[usize]| {
                summary.fill(values, labels);
                summary.statistic(self.form)
            }
        });
        shape.work(self.statistic_work() + 3.0 * values.len() as f64).center(0.0).tolerance(self.tie_width())
    }

    /// Sets up the space, and returns the function that draws the statistic.
    fn drawing(&self) -> impl FnMut(&mut Stream) -> f64 {
        let mut summary = self.summary.clone();
        let mut deal = self.sampler.dealing();
        move |stream| {
            deal(stream, &mut summary.sums);
            summary.statistic(self.form)
        }
    }
}

impl Shape for Welch<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        self.of_labels(self.values, self.grouping.codes()).exact(tail, counting)
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let extremity: fn(f64) -> f64 = match tail {
            Tail::Upper => |value| value,
            Tail::Lower => |value| -value,
            Tail::Both(TwoSided::Distance) => f64::abs,
            Tail::Both(rule) => {
                return Err(Error::setting("two-sided", format!("{} is not offered for this test", rule.name())));
            }
        };
        let threshold = extremity(self.observed) - self.tie_width();
        resampling.tally(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream: &mut Stream| extremity(draw(stream)) >= threshold
        })
    }

    fn work_per_resample(&self) -> f64 {
        50.0 + self.sampler.work() + self.statistic_work()
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        // Splitting also swaps neighbours, which serves best where they are alike.
        let mut rows: Vec<(i64, usize)> =
            self.values.iter().copied().zip(self.grouping.codes().iter().copied()).collect();
        rows.sort_unstable();
        let (values, labels): (Vec<i64>, Vec<usize>) = rows.into_iter().unzip();
        self.of_labels(&values, &labels).climb(tail, ascent)
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let values = resampling.collect(self.work_per_resample(), || self.drawing())?;
        Ok(Some(NullSample::new(self.observed, values)))
    }
}
