//! The choice of a method from a count of work, never from a clock. [`Test`] states the rule.

use permstat_core::{Cost, Error, Result, Tail, TwoSided};

use crate::{Inference, Method, PValue, Test};

/// What an exact p-value, or the refinement of another, may cost: about a second.
pub(crate) const QUICK: Cost = Cost::new(1e9, 1e9);

/// What resampling or an approximation may cost: a few seconds.
const TOLERABLE: Cost = Cost::new(5e9, f64::INFINITY);

/// The numbers of resamples to choose from: where they are quick, where they are tolerable, and at the least.
const RESAMPLES: [u64; 3] = [99_999, 9_999, 999];

/// With fewer extreme resamples than this, the p-value is known to no better than a third of itself.
const RESOLVED_HITS: f64 = 10.0;

/// Below this a fitted curve or a limit law can be off by a large factor.
const FAR_TAIL: f64 = 1e-3;

/// `inference` with its limits lowered to what `auto` spends on an exact p-value.
pub(crate) fn quick(inference: &Inference) -> Inference {
    within(inference, QUICK)
}

fn within(inference: &Inference, cost: Cost) -> Inference {
    inference.clone().limits(inference.settings().limits.capped(cost))
}

/// How many resamples of so much `work` to draw, unless the caller has said.
pub(crate) fn affordable_resamples(work: f64) -> u64 {
    let [many, usual, least] = RESAMPLES;
    if many as f64 * work <= QUICK.work() {
        many
    } else if usual as f64 * work <= TOLERABLE.work() {
        usual
    } else {
        least
    }
}

pub(crate) fn p_value(test: &Test, tail: Tail, inference: &Inference) -> Result<PValue> {
    let choice = Choice { test, tail, inference };
    if let Some(exact) = choice.attempt(Method::Exact, &quick(inference))? {
        return Ok(exact);
    }
    let affordable = test.shape.map(|shape| affordable_resamples(shape.work_per_resample()));
    let resamples = inference.settings().resamples.or(affordable);
    let is_slow = test.shape.is_none() || (inference.settings().resamples.is_none() && affordable < Some(RESAMPLES[1]));
    let fallbacks = [Method::Moments, Method::Asymptotic].into_iter().filter(|_| is_slow);
    if let Some(approximation) = choice.approximate(test.preferred.into_iter().chain(fallbacks))? {
        return Ok(approximation);
    }
    let sampling = resamples.map_or_else(|| inference.clone(), |count| inference.clone().resamples(count));
    match test.p_value(Method::Resample, tail, &sampling)? {
        Some(sampled) => choice.refine(sampled),
        // With nothing to sample, the caller's own limits decide.
        None => test.p_value(Method::Exact, tail, inference)?.map_or_else(|| choice.last_resort(), Ok),
    }
}

struct Choice<'a> {
    test: &'a Test<'a>,
    tail: Tail,
    inference: &'a Inference,
}

impl Choice<'_> {
    /// The p-value by `method`, unless that is distrusted, not offered, too costly, unsuited to the data or 0.
    fn attempt(&self, method: Method, inference: &Inference) -> Result<Option<PValue>> {
        if self.test.distrusted.contains(&method) {
            return Ok(None);
        }
        match self.test.p_value(method, self.tail, inference) {
            Ok(p_value) => Ok(p_value.filter(|p_value| !p_value.probability().is_zero())),
            Err(error) if error == Error::Cancelled || (method == Method::Exact && !error.is_beyond_reach()) => {
                Err(error)
            }
            Err(_) => Ok(None),
        }
    }

    fn approximate(&self, methods: impl Iterator<Item = Method>) -> Result<Option<PValue>> {
        for method in methods {
            if let Some(rough) = self.attempt(method, &within(self.inference, TOLERABLE))? {
                let is_far = rough.value() < FAR_TAIL && method != Method::Saddlepoint;
                let refined = if is_far { self.attempt(Method::Saddlepoint, &quick(self.inference))? } else { None };
                return Ok(refined.or(Some(rough)));
            }
        }
        Ok(None)
    }

    fn refine(&self, sampled: PValue) -> Result<PValue> {
        let tails = if self.tail == Tail::Both(TwoSided::Doubled) { 2.0 } else { 1.0 };
        let hits =
            sampled.resamples().map(|resamples| (sampled.value() / tails * (resamples + 1) as f64 - 1.0).round());
        if hits.is_none_or(|hits| hits >= RESOLVED_HITS) {
            return Ok(sampled);
        }
        // The caller's number of resamples is not a population for splitting.
        let refining =
            Inference::default().seed(self.inference.settings().seed).limits(self.inference.settings().limits.clone());
        for (method, cost) in [(Method::Saddlepoint, QUICK), (Method::Splitting, TOLERABLE)] {
            let is_sharper = |refined: &PValue| !refined.is_upper_bound() || refined.value() < sampled.value();
            if let Some(refined) = self.attempt(method, &within(&refining, cost))?.filter(is_sharper) {
                return Ok(refined);
            }
        }
        Ok(sampled.into_upper_bound())
    }

    /// A formula that was passed over because it gave 0 or failed, when there is nothing else.
    fn last_resort(&self) -> Result<PValue> {
        self.test.p_value(Method::Asymptotic, self.tail, self.inference)?.ok_or_else(|| Method::Auto.not_offered())
    }
}

#[cfg(test)]
mod tests {
    use permstat_moments::Normal;

    use crate::{Alternative, Custom, Inference, Method, ReferenceSet, Sides, Test};

    /// The number of signs that are kept, less `penalty` if all are, as they were observed.
    fn kept_signs(n: usize, penalty: f64) -> Custom<'static> {
        Custom::new(ReferenceSet::sign_flips(n), move |flips| match flips.iter().sum::<usize>() {
            0 => n as f64 - penalty,
            flipped => (n - flipped) as f64,
        })
    }

    fn chosen(test: Test) -> Method {
        test.run(&Inference::default().alternative(Alternative::Greater)).unwrap().method()
    }

    #[test]
    fn the_work_decides() {
        let with_law = |shape| Test::new(shape, Sides::Both).asymptotic(0.5, Normal);
        let (small, large, slow) = (kept_signs(10, 5.0), kept_signs(60, 30.0), kept_signs(60, 30.0).work(1e6));
        assert_eq!(chosen(with_law(&small)), Method::Exact);
        assert_eq!(chosen(with_law(&large)), Method::Resample);
        assert_eq!(chosen(with_law(&large).prefer(Method::Asymptotic)), Method::Asymptotic);
        assert_eq!(chosen(with_law(&slow)), Method::Asymptotic);
        assert_eq!(chosen(with_law(&slow).distrust(Method::Asymptotic)), Method::Resample);
    }

    #[test]
    fn an_unresolved_value_is_marked() {
        let shape = kept_signs(60, 0.0);
        let verdict = Test::new(&shape, Sides::Upper).without(Method::Splitting).run(&Inference::default()).unwrap();
        assert!(verdict.p_value().unwrap().is_upper_bound());
    }

    #[test]
    fn an_explicit_method_is_never_swapped() {
        let shape = kept_signs(60, 0.0);
        let test = Test::new(&shape, Sides::Upper);
        assert!(test.run(&Inference::exact()).unwrap_err().to_string().contains("use the resample method"));
        assert!(test.run(&Inference::moments()).unwrap_err().is_wrong_call());
    }
}
