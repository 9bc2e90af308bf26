//! The order in which the methods are tried.

use std::cell::{Cell, OnceCell};

use permstat_core::{Cost, Error, Result, Tail, unless_cancelled};
use permstat_moments::Departure;

use super::budget::{Draws, Expense, FEW, FRUITLESS_COUNT, QUICK, TOLERABLE, USUAL, within};
use crate::{Inference, Method, PValue, Test};

/// The smooth laws, in the order of their accuracy outside the far tail.
pub(super) const APPROXIMATIONS: [Method; 3] = [Method::Moments, Method::Asymptotic, Method::Spectral];

pub(crate) fn p_value(test: &Test, tail: Tail, inference: &Inference) -> Result<PValue> {
    let choice = Choice { test, tail, inference, departure: OnceCell::new(), spent: Cell::new(0.0) };
    if let Some(exact) = choice.exact()? {
        return Ok(exact);
    }
    let Some(draws) = test.shape.map(|shape| Draws::of(shape, inference)) else { return choice.by_formula() };

    let unaided = APPROXIMATIONS.into_iter().filter(|_| draws.expense == Expense::Excessive);
    let is_adequate = |method| {
        // Where only a handful of resamples could be had, even a doubtful approximation is the better answer.
        if draws.expense == Expense::Excessive && draws.count < FEW {
            !choice.is_ruled_by_few()
        } else {
            !test.reserved.contains(&method) && choice.is_within(method, FEW).unwrap_or(true)
        }
    };
    if let Some(approximation) = choice.first(test.preferred.into_iter().chain(unaided), is_adequate)? {
        return choice.checked_if_far(approximation);
    }
    let is_as_good = |method| draws.expense == Expense::Large && choice.is_within(method, USUAL) == Some(true);
    match choice.first(APPROXIMATIONS, is_as_good)? {
        Some(approximation) => choice.replaced_if_far(approximation),
        None => choice.resampled(draws),
    }
}

/// One p-value that is to be found.
pub(super) struct Choice<'a> {
    pub(super) test: &'a Test<'a>,
    pub(super) tail: Tail,
    pub(super) inference: &'a Inference,
    departure: OnceCell<Option<Departure>>,
    /// The steps that the exact count and the resamples have taken.
    pub(super) spent: Cell<f64>,
}

impl Choice<'_> {
    /// The exact p-value, if it is quick.
    fn exact(&self) -> Result<Option<PValue>> {
        if self.test.distrusted.contains(&Method::Exact) {
            return Ok(None);
        }
        let pace = self.test.shape.map_or(1.0, |shape| shape.exact_pace());
        let quick = within(self.inference, Cost::new(QUICK.work() / pace, QUICK.memory()));
        match self.test.p_value(Method::Exact, self.tail, &quick) {
            Err(Error::BeyondReach { needed, limit, .. }) => {
                // A count that was stopped on its way, and not by a forecast, has needed only just over its limit.
                if (1.0..1.02).contains(&(needed.work() / limit.work())) {
                    self.spent.set(FRUITLESS_COUNT);
                }
                Ok(None)
            }
            result => Ok(result?.filter(|p_value| !p_value.probability().is_zero())),
        }
    }

    /// The p-value by `method`, unless that is distrusted, not offered, too costly, unsuited to the data or 0.
    pub(super) fn attempt(&self, method: Method, inference: &Inference) -> Result<Option<PValue>> {
        if self.test.distrusted.contains(&method) {
            return Ok(None);
        }
        usable(self.test.p_value(method, self.tail, inference))
    }

    /// The p-value by the first of the `methods` that gives one and is `adequate`.
    pub(super) fn first(
        &self,
        methods: impl IntoIterator<Item = Method>,
        adequate: impl Fn(Method) -> bool,
    ) -> Result<Option<PValue>> {
        for method in methods.into_iter().filter(|&method| adequate(method)) {
            if let Some(p_value) = self.attempt(method, &within(self.inference, TOLERABLE))? {
                return Ok(Some(p_value));
            }
        }
        Ok(None)
    }

    /// How far the law is from the one that `method` assumes, if the shape can tell.
    pub(super) fn departure(&self, method: Method) -> Option<Departure> {
        let departure = (*self.departure.get_or_init(|| self.test.shape?.departure()))?;
        Some(if method == Method::Moments { departure.fitted() } else { departure })
    }

    /// Whether `method` is closer than so many `resamples` would be, if the shape can tell.
    pub(super) fn is_within(&self, method: Method, resamples: u64) -> Option<bool> {
        self.departure(method).map(|departure| departure.is_within(resamples))
    }

    pub(super) fn is_ruled_by_few(&self) -> bool {
        self.departure(Method::Asymptotic).is_some_and(|departure| departure.is_ruled_by_few())
    }

    /// For a test with nothing to resample.
    fn by_formula(&self) -> Result<PValue> {
        if let Some(approximation) = self.first(self.test.preferred.into_iter().chain(APPROXIMATIONS), |_| true)? {
            return self.checked_if_far(approximation);
        }
        if let Some(sampled) = self.test.p_value(Method::Resample, self.tail, self.inference)? {
            return self.resolved(sampled);
        }
        // The caller's own limits decide, and last comes a formula that was passed over because it gave 0 or failed.
        for method in [Method::Exact, Method::Asymptotic] {
            if let Some(p_value) = self.test.p_value(method, self.tail, self.inference)? {
                return Ok(p_value);
            }
        }
        Err(Method::Auto.not_offered())
    }

    fn resampled(&self, draws: Draws) -> Result<PValue> {
        if let Some(sharp) = self.beyond_resampling(draws.work)? {
            return Ok(sharp);
        }
        self.spent.update(|spent| spent + draws.work);
        match self.test.p_value(Method::Resample, self.tail, &self.inference.clone().resamples(draws.count)) {
            Ok(Some(sampled)) => self.resolved(sampled),
            Ok(None) => self.by_formula(),
            // The observations do not fit the memory limit, which an approximation from their counts may.
            Err(error) if error.is_beyond_reach() => match self.first(APPROXIMATIONS, |_| true)? {
                Some(approximation) => self.checked_if_far(approximation),
                None => Err(error),
            },
            Err(error) => Err(error),
        }
    }
}

/// A p-value that is not 0, from a method that may fail for any reason but cancelling.
pub(super) fn usable(result: Result<Option<PValue>>) -> Result<Option<PValue>> {
    Ok(unless_cancelled(result)?.flatten().filter(|p_value| !p_value.probability().is_zero()))
}
