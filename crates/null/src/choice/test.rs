//! From a shape and an inference to a p-value.

use std::fmt;

use permstat_core::{Alternative, Error, Probability, Result, Tail, TwoSided};
use permstat_moments::Law;

use super::auto;
use crate::{Ascent, Figure, Inference, Method, NullSample, PValue, Resampling, Shape, Sides, Verdict};

/// The resamples in the null sample of a figure.
const FIGURE_RESAMPLES: u64 = 9_999;

type Formula<'a> = Box<dyn Fn(Tail) -> Result<PValue> + 'a>;

/// The methods that one test offers: those of its [`Shape`], and any formulas of its own.
///
/// See the [crate's example](crate). The doubled two-sided rule is formed here, from the two one-sided p-values.
///
/// # What `auto` does
///
/// 1. It counts exactly if that takes about a second (10⁹ steps) and 1 GB at most.
/// 2. Otherwise it takes the [preferred](Self::prefer) approximation, unless the scores show that to be worse than 999
///    resamples.
/// 3. Otherwise it resamples for about a second. If that allows fewer than 9,999 resamples, it takes the moments or
///    the asymptotic law instead where the scores show them to be as good.
/// 4. If fewer than ten resamples were extreme, it refines by the saddlepoint, or by splitting if that can end in about
///    a second. Failing both it gives an approximation that is marked as [rough](PValue::is_rough), and only without
///    one that the data bear out an [upper bound](PValue::is_upper_bound).
pub struct Test<'a> {
    pub(crate) shape: Option<&'a dyn Shape>,
    sides: Sides,
    rule: TwoSided,
    mirrored: bool,
    folded: bool,
    formulas: Vec<(Method, Formula<'a>)>,
    withheld: Vec<Method>,
    pub(crate) distrusted: Vec<Method>,
    pub(crate) reserved: Vec<Method>,
    pub(crate) bends: bool,
    pub(crate) preferred: Option<Method>,
    usual: Option<Method>,
}

impl<'a> Test<'a> {
    /// A test with the methods of `shape`.
    pub fn new(shape: &'a dyn Shape, sides: Sides) -> Self {
        Self { shape: Some(shape), ..Self::by_formula(sides) }
    }

    /// A test with only the methods that are added to it.
    pub fn by_formula(sides: Sides) -> Self {
        Self {
            shape: None,
            sides,
            rule: TwoSided::Distance,
            mirrored: false,
            folded: false,
            formulas: Vec::new(),
            withheld: Vec::new(),
            distrusted: Vec::new(),
            reserved: Vec::new(),
            bends: false,
            preferred: None,
            usual: None,
        }
    }

    /// Offers the asymptotic method: `value` has this `law`. A NaN, from a statistic with no variance, gives p = 1.
    #[must_use]
    pub fn asymptotic(self, value: f64, law: impl Law + 'a) -> Self {
        self.formula(Method::Asymptotic, move |tail| {
            Ok(if value.is_nan() { Probability::ONE } else { law.tail(value, tail) })
        })
    }

    /// Offers `method` by a formula for the probability of a tail, in place of the shape's if it has one.
    #[must_use]
    pub fn formula(self, method: Method, probability: impl Fn(Tail) -> Result<Probability> + 'a) -> Self {
        self.offer(method, move |tail| Ok(PValue::new(probability(tail)?, method)))
    }

    /// As [`formula`](Self::formula), for a method that also knows a fraction or a standard error.
    #[must_use]
    pub fn offer(mut self, method: Method, p_value: impl Fn(Tail) -> Result<PValue> + 'a) -> Self {
        self.formulas.insert(0, (method, Box::new(p_value)));
        self
    }

    /// Withholds a method that the shape has but that does not suit this test.
    #[must_use]
    pub fn without(mut self, method: Method) -> Self {
        self.withheld.push(method);
        self
    }

    /// Sets the two-sided rule that applies unless the caller names one.
    #[must_use]
    pub fn rule(mut self, rule: TwoSided) -> Self {
        self.rule = rule;
        self
    }

    /// Says that the shape's statistic falls as the effect grows, so that `Greater` is its lower tail. Formulas are
    /// not affected.
    #[must_use]
    pub fn mirrored(mut self) -> Self {
        self.mirrored = true;
        self
    }

    /// Says that the test's statistic is the square of the shape's, about its mean, so that its upper tail is both
    /// of the shape's. Formulas are not affected.
    #[must_use]
    pub fn folded(mut self) -> Self {
        self.folded = true;
        self
    }

    /// Lets `auto` take this approximation before resampling, where the exact method is too costly.
    #[must_use]
    pub fn prefer(mut self, method: Method) -> Self {
        self.preferred = Some(method);
        self
    }

    /// Keeps `auto` from a method that is known to miss its level here.
    #[must_use]
    pub fn distrust(mut self, method: Method) -> Self {
        self.distrusted.push(method);
        self
    }

    /// Lets `auto` take this approximation only where resampling fails: in a far tail, or if even 999 resamples would
    /// take seconds, or where the scores show it to be as good as 9,999.
    #[must_use]
    #[doc(hidden)]
    pub fn reserve(mut self, method: Method) -> Self {
        self.reserved.push(method);
        self
    }

    /// Says that the asymptotic law is a t or an F. Far out those bend as a statistic with bounds does, and a gamma
    /// curve does not, so there `auto` puts the law before the moments.
    #[must_use]
    #[doc(hidden)]
    pub fn of_normal_theory(mut self) -> Self {
        self.bends = true;
        self
    }

    /// Makes `auto` mean this method, whatever the data.
    #[must_use]
    pub fn always(mut self, method: Method) -> Self {
        self.usual = Some(method);
        self
    }

    /// Obtains the p-value as `inference` directs.
    ///
    /// # Errors
    /// The method or the alternative is not offered, the method is beyond the limits, or the work is cancelled.
    pub fn run(&self, inference: &Inference) -> Result<Verdict> {
        let alternative = self.sides.alternative(inference)?;
        let tail = self.sides.tail(inference, self.rule)?;
        inference.settings().limits.poll("testing")?;
        let verdict = match (inference.settings().method, self.usual) {
            (Method::None, _) => Verdict::without_p_value(Method::None, alternative, "the method is none"),
            (Method::Auto, None) => Verdict::new(auto::p_value(self, tail, inference)?, alternative),
            (Method::Auto, Some(method)) | (method, _) => self.run_by(method, tail, alternative, inference)?,
        };
        let rule = if let Tail::Both(rule) = tail { Some(rule) } else { None };
        Ok(Verdict { rule, figure: self.figure(tail, inference)?, ..verdict.with_sides(self.sides) })
    }

    fn run_by(&self, method: Method, tail: Tail, alternative: Alternative, inference: &Inference) -> Result<Verdict> {
        let advise = |error: Error| {
            if method == Method::Resample { error } else { error.suggesting("resample") }
        };
        let p_value = self.p_value(method, tail, inference).map_err(advise)?.ok_or_else(|| method.not_offered())?;
        Ok(if method == Method::Moments && p_value.probability().is_zero() {
            Verdict::without_p_value(
                method,
                alternative,
                "the observed value is outside the support of the fitted curve",
            )
        } else {
            Verdict::new(p_value, alternative)
        })
    }

    /// The p-value by one method, if the test offers it.
    pub(crate) fn p_value(&self, method: Method, tail: Tail, inference: &Inference) -> Result<Option<PValue>> {
        if inference.is_in_parts() && tail == Tail::Both(TwoSided::Doubled) {
            // A part cannot know which tail is the smaller in the whole run, so it counts both.
            let upper = self.single(method, Tail::Upper, inference)?;
            let lower = self.single(method, Tail::Lower, inference)?;
            return in_tail(tail, |tail| Ok(if tail == Tail::Upper { upper.clone() } else { lower.clone() }));
        }
        in_tail(tail, |tail| self.single(method, tail, inference))
    }

    /// The p-value by splitting on the terms of `ascent`, if the shape offers that.
    pub(crate) fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        if let Some((_, formula)) = self.formulas.iter().find(|(offered, _)| *offered == Method::Splitting) {
            return in_tail(tail, |tail| formula(tail).map(Some));
        }
        match self.shape.filter(|_| !self.withheld.contains(&Method::Splitting)) {
            Some(shape) => in_tail(tail, |tail| shape.climb(self.shape_tail(tail), ascent)),
            None => Ok(None),
        }
    }

    fn single(&self, method: Method, tail: Tail, inference: &Inference) -> Result<Option<PValue>> {
        if self.withheld.contains(&method) {
            return Ok(None);
        }
        if let Some((_, formula)) = self.formulas.iter().find(|(offered, _)| *offered == method) {
            return formula(tail).map(Some);
        }
        let Some(shape) = self.shape else { return Ok(None) };
        let tail = self.shape_tail(tail);
        let settings = inference.settings();
        let named = |probability| PValue::new(probability, method);
        Ok(match method {
            Method::Exact => Some(PValue::exact(shape.exact(tail, &inference.counting())?)),
            Method::Resample => Some(resampled(shape, tail, &inference.resampling()?)?),
            Method::Moments => shape.moments(tail, &settings.limits)?.map(named),
            Method::Saddlepoint => match shape.saddlepoint(tail, &settings.limits)? {
                Some(zero) if zero.is_zero() => {
                    return Err(Error::data("the statistic is too near the end of its range for the saddlepoint"));
                }
                probability => probability.map(named),
            },
            Method::Splitting => shape.splitting(tail, settings.seed, settings.resamples, &settings.limits)?,
            _ => None,
        })
    }

    fn shape_tail(&self, tail: Tail) -> Tail {
        match tail {
            Tail::Upper if self.folded => Tail::Both(TwoSided::Distance),
            _ if self.mirrored => tail.mirrored(),
            _ => tail,
        }
    }

    fn figure(&self, tail: Tail, inference: &Inference) -> Result<Option<Figure>> {
        let Some(shape) = self.shape.filter(|_| inference.settings().keep_null_sample) else {
            return Ok(None);
        };
        let resamples = auto::affordable_resamples(shape.work_per_resample()).min(FIGURE_RESAMPLES);
        let sample = shape.sample(&inference.clone().with_ledger(None).resamples(resamples).resampling()?)?;
        Ok(sample.map(|sample| Figure::Null {
            sample: sample.standardized(self.mirrored),
            tail: if self.folded { self.shape_tail(tail) } else { tail },
        }))
    }
}

fn resampled(shape: &dyn Shape, tail: Tail, resampling: &Resampling) -> Result<PValue> {
    let first = || Resampling::new(1).seed(resampling.seed_used()).limits(resampling.limits_used().clone());
    let values = |sample: NullSample| [vec![sample.observed], sample.values].concat();
    resampling.identify(|| Ok(shape.sample(&first())?.map_or_else(Vec::new, values)))?;
    Ok(PValue::sampled(shape.resample(tail, resampling)?, resampling.seed_used()))
}

/// The p-value of any `tail`, from a function for a `single` one, which is never asked to double.
fn in_tail(tail: Tail, single: impl Fn(Tail) -> Result<Option<PValue>>) -> Result<Option<PValue>> {
    if tail != Tail::Both(TwoSided::Doubled) {
        return single(tail);
    }
    // The tails add up to at least 1, so one that is below a half is the smaller.
    let Some(upper) = single(Tail::Upper)? else { return Ok(None) };
    let lower = if upper.value() < 0.5 { None } else { single(Tail::Lower)? };
    Ok(Some(lower.filter(|lower| lower.probability() < upper.probability()).unwrap_or(upper).doubled()))
}

impl fmt::Debug for Test<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Test").field("sides", &self.sides).finish_non_exhaustive()
    }
}
