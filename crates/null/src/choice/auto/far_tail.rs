//! What `auto` does where a p-value is too small for the resamples or for a smooth law.

use permstat_core::{Cost, Probability, Result, Tail, TwoSided};
use permstat_moments::{Beta, Law};
use permstat_resample::splitting::Budget;

use super::budget::{FEW, QUICK, TOLERABLE, USUAL, within};
use super::rule::{APPROXIMATIONS, Choice, usable};
use crate::{Ascent, Method, PValue};

/// With fewer extreme resamples than this, the p-value is known to no better than a third of itself.
const RESOLVED_HITS: f64 = 10.0;

/// Resamples contradict a p-value under which their count would be this improbable.
const SURPRISE: f64 = 1e-3;

/// Below this a fitted curve or a limit law can be off by a large factor.
const FAR_TAIL: f64 = 1e-3;

/// Below this, which the usual resamples do not reach, an approximation is called rough if it may be off by
/// [`ROUGH_FACTOR`].
const ROUGH_TAIL: f64 = 1e-4;
const ROUGH_FACTOR: f64 = 2.0;

/// A p-value below this is so far from the reach of resampling that no error of a saddlepoint brings it there.
const HOPELESS: f64 = 1e-12;

/// Resampling of fewer steps is drawn in any case, as a check.
const CHEAP: f64 = 5e7;

/// Beyond this a sharp saddlepoint puts its scores in bins, at a small part of the cost.
const SHARP_SADDLEPOINT: Cost = Cost::new(3e8, 1e9);

/// Splitting ends where a failed exact count, the resamples and its own steps would together pass this.
const ALL_STAGES: f64 = 1.9e9;

/// The steps that splitting may take: the more, the worse what would be reported without it.
const SPLITTING_BESIDE_SADDLEPOINT: f64 = 1e9;
const SPLITTING_BESIDE_ROUGH: f64 = 1.25e9;
const SPLITTING_UNAIDED: f64 = 1.5e9;

/// The extreme ones among the resamples behind a p-value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Hits {
    hits: f64,
    resamples: f64,
    /// The p-value is this multiple of the share that the hits estimate.
    tails: f64,
}

impl Hits {
    /// Those of a `sampled` p-value of so many `tails`, if they are too few to resolve it.
    pub(crate) fn if_few(sampled: &PValue, tails: f64) -> Option<Self> {
        let resamples = sampled.resamples()? as f64;
        let hits = (sampled.value() / tails * (resamples + 1.0) - 1.0).round().max(0.0);
        (hits < RESOLVED_HITS).then_some(Self { hits, resamples, tails })
    }

    /// Whether they are those of a far tail. Few resamples resolve little, but a p-value above 0.01 is no bound.
    pub(crate) fn are_far(self) -> bool {
        self.hits / (self.resamples + 1.0) < RESOLVED_HITS / (FEW + 1) as f64
    }

    /// Whether the hits are a likely count if the p-value is that of `other`.
    pub(crate) fn agree_with(self, other: &PValue) -> bool {
        let share = other.value() / self.tails;
        // A binomial tail is one of a beta law.
        let at_least = |hits: f64| {
            Beta::new(hits, self.resamples - hits + 1.0).map_or(Probability::ONE, |law| law.lower_tail(share))
        };
        at_least(self.hits).min(at_least(self.hits + 1.0).complement()).value() >= SURPRISE
    }
}

impl Choice<'_> {
    /// An `approximation` that in the far tail gives way only to a sharp saddlepoint.
    pub(super) fn checked_if_far(&self, approximation: PValue) -> Result<PValue> {
        if !is_far(&approximation) {
            return Ok(approximation);
        }
        let saddlepoint = if self.has_sharp_saddlepoint() { self.saddlepoint()? } else { None };
        Ok(saddlepoint.unwrap_or_else(|| self.rough_if_doubtful(approximation)))
    }

    /// An `approximation` that in the far tail gives way to any saddlepoint, or else to the best smooth law.
    pub(super) fn replaced_if_far(&self, approximation: PValue) -> Result<PValue> {
        if !is_far(&approximation) {
            return Ok(approximation);
        } else if let Some(saddlepoint) = self.saddlepoint()? {
            return Ok(saddlepoint);
        }
        let smooth = self.first(self.smooth_laws(), |method| self.is_within(method, USUAL) == Some(true))?;
        Ok(self.rough_if_doubtful(smooth.unwrap_or(approximation)))
    }

    /// The p-value without resamples, if they take much `work` and would surely only lead to refining.
    pub(super) fn beyond_resampling(&self, work: f64) -> Result<Option<PValue>> {
        let is_hopeless = |p_value: &PValue| p_value.value() < HOPELESS;
        if work < CHEAP || !self.first([Method::Asymptotic], |_| true)?.is_some_and(|p_value| is_hopeless(&p_value)) {
            return Ok(None);
        }
        let Some(saddlepoint) = self.saddlepoint()?.filter(is_hopeless) else { return Ok(None) };
        if self.has_sharp_saddlepoint() {
            return Ok(Some(saddlepoint));
        } else if self.is_ruled_by_few() {
            return Ok(None);
        }
        let split = self.split(&saddlepoint)?.filter(|split| !split.is_upper_bound());
        Ok(split.or(Some(saddlepoint)))
    }

    /// A `sampled` p-value, or something sharper if few resamples were extreme.
    pub(super) fn resolved(&self, sampled: PValue) -> Result<PValue> {
        let tails = if self.tail == Tail::Both(TwoSided::Doubled) { 2.0 } else { 1.0 };
        let Some(hits) = Hits::if_few(&sampled, tails) else { return Ok(sampled) };
        let saddlepoint = match self.saddlepoint()? {
            Some(saddlepoint) if self.has_sharp_saddlepoint() => return Ok(saddlepoint),
            saddlepoint => saddlepoint.filter(|saddlepoint| hits.agree_with(saddlepoint)),
        };
        let approximation = match saddlepoint {
            Some(saddlepoint) if !self.is_ruled_by_few() => Some(saddlepoint),
            Some(saddlepoint) => Some(saddlepoint.into_rough(Some(&sampled))),
            None if hits.are_far() => self.smooth_law(hits)?.map(|smooth| smooth.into_rough(Some(&sampled))),
            None => None,
        };
        let bound = sampled.clone().into_upper_bound();
        Ok(match (self.split(approximation.as_ref().unwrap_or(&bound))?, approximation) {
            (Some(split), _) if !split.is_upper_bound() => split,
            (_, Some(approximation)) => approximation,
            _ if !hits.are_far() => sampled,
            (Some(reached), None) if reached.value() < bound.value() => reached,
            _ => bound,
        })
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        self.test.shape.is_none_or(|shape| shape.has_sharp_saddlepoint())
    }

    fn saddlepoint(&self) -> Result<Option<PValue>> {
        let most = if self.has_sharp_saddlepoint() { SHARP_SADDLEPOINT } else { QUICK };
        let limits = self.inference.settings().limits.capped(most);
        self.attempt(Method::Saddlepoint, &self.inference.clone().limits(limits))
    }

    /// The smooth laws, in the order of their accuracy in the far tail.
    fn smooth_laws(&self) -> impl Iterator<Item = Method> {
        self.test.bends.then_some(Method::Asymptotic).into_iter().chain(APPROXIMATIONS)
    }

    /// The first smooth law that neither the scores nor the `hits` speak against.
    fn smooth_law(&self, hits: Hits) -> Result<Option<PValue>> {
        if self.is_ruled_by_few() {
            return Ok(None);
        }
        for method in self.smooth_laws() {
            let smooth = self.attempt(method, &within(self.inference, QUICK))?;
            if let Some(smooth) = smooth.filter(|smooth| hits.agree_with(smooth)) {
                return Ok(Some(smooth));
            }
        }
        Ok(None)
    }

    /// Splitting, if it can end in about a second at the depth of the `fallback`, which is reported otherwise.
    fn split(&self, fallback: &PValue) -> Result<Option<PValue>> {
        if self.test.distrusted.contains(&Method::Splitting) {
            return Ok(None);
        }
        let work = match fallback {
            _ if fallback.is_upper_bound() => SPLITTING_UNAIDED,
            _ if fallback.is_rough() => SPLITTING_BESIDE_ROUGH,
            _ => SPLITTING_BESIDE_SADDLEPOINT,
        };
        let budget = Budget {
            work: work.min(ALL_STAGES - self.spent.get()) * self.inference.share_of_time(),
            forecast: fallback.probability(),
            // Another population than the default is worth its while only against a rough value or a bound.
            may_resize: fallback.is_rough() || fallback.is_upper_bound(),
        };
        let settings = self.inference.settings();
        let ascent = Ascent::new(settings.seed, None, &settings.limits.capped(TOLERABLE)).within(budget);
        usable(self.test.climb(self.tail, &ascent))
    }

    fn rough_if_doubtful(&self, approximation: PValue) -> PValue {
        // Without a shape there is no permutation law for a formula to miss.
        let is_beyond = self.test.shape.is_some() && approximation.value() < ROUGH_TAIL;
        let is_close = || {
            let departure = self.departure(approximation.method());
            departure.is_some_and(|departure| departure.ln_error(approximation.ln()) < ROUGH_FACTOR.ln())
        };
        if is_beyond && !is_close() { approximation.into_rough(None) } else { approximation }
    }
}

fn is_far(approximation: &PValue) -> bool {
    approximation.value() < FAR_TAIL && approximation.method() != Method::Saddlepoint
}
