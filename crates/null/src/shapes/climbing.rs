//! What the shapes share to get a p-value by multilevel splitting.

use permstat_core::{Cost, Grouping, Limits, ReferenceSet, Region, Result};
use permstat_resample::splitting::{Budget, Climb, Estimate, Height, Splitting};

use crate::PValue;

/// The least steps and bytes that splitting takes for each place of an arrangement.
const PLACE: (f64, f64) = (500.0, 250.0);

/// The settings of one call of [`Shape::splitting`](crate::Shape::splitting).
#[derive(Debug, Clone)]
pub struct Ascent {
    splitting: Splitting,
    pub(crate) seed: u64,
    limits: Limits,
    /// The steps that it may take, which can be fewer than the limits allow.
    work: f64,
}

impl Ascent {
    /// As the caller has asked for it.
    pub fn new(seed: u64, population: Option<u64>, limits: &Limits) -> Self {
        let splitting = Splitting::new(seed).population(population).limits(limits.clone());
        Self { splitting, seed, limits: limits.clone(), work: limits.most().work() }
    }

    /// Keeps to a `budget`.
    pub(crate) fn within(self, budget: Budget) -> Self {
        Self { splitting: self.splitting.budget(budget), work: self.work.min(budget.work), ..self }
    }

    /// The limits for all of it, and so for whatever it needs first.
    pub fn allowance(&self) -> Limits {
        self.limits.clone().max_work(self.work)
    }

    /// Refuses arrangements of so many `places` before they are laid out, with `bytes` of tables besides.
    pub(crate) fn admit(&self, places: f64, bytes: f64) -> Result<()> {
        self.allowance().admit("splitting", Cost::new(PLACE.0 * places + bytes, PLACE.1 * places + bytes)).map(drop)
    }

    /// The p-value of the `observed` tail, and of the `opposite` one if there is one.
    pub(crate) fn tails<T: Copy + Sync, H: Height>(
        &self,
        climb: &Climb,
        (observed, opposite): (T, Option<T>),
        height: impl Fn(T) -> H + Sync,
    ) -> Result<PValue> {
        let estimate = match opposite {
            Some(opposite) => {
                let of = |tail| {
                    let height = &height;
                    move || height(tail)
                };
                self.splitting.tails(climb, of(observed), of(opposite))
            }
            None => self.splitting.tail(climb, || height(observed)),
        };
        estimate.map(|estimate| self.p_value(estimate))
    }

    /// The p-value of a `region` of an integer statistic, which holds the `observed` value.
    pub(crate) fn region<H: Height>(
        &self,
        climb: &Climb,
        (region, observed): (Region, i128),
        height: impl Fn(Edge) -> H + Sync,
    ) -> Result<PValue> {
        match Edge::of(region, observed) {
            Some(edges) => self.tails(climb, edges, height),
            None => Ok(self.certain()),
        }
    }

    /// The p-value of a tail that holds every arrangement.
    pub fn certain(&self) -> PValue {
        PValue::split(permstat_core::Probability::ONE, 0.0, self.seed)
    }

    fn p_value(&self, estimate: Estimate) -> PValue {
        let p_value = PValue::split(estimate.probability(), estimate.log10_standard_error(), self.seed);
        if estimate.is_upper_bound() { p_value.into_upper_bound() } else { p_value }
    }
}

/// Where one tail of an integer statistic begins.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Edge {
    AtLeast(i128),
    AtMost(i128),
}

impl Edge {
    /// The edge of the part of `region` that holds the `observed` value, and the other; none if all is extreme.
    pub(crate) fn of(region: Region, observed: i128) -> Option<(Self, Option<Self>)> {
        match (region.lower_bound(), region.upper_bound()) {
            _ if region.is_everything() => None,
            (Some(low), high) if observed <= low => Some((Self::AtMost(low), high.map(Self::AtLeast))),
            (low, high) => Some((Self::AtLeast(high?), low.map(Self::AtMost))),
        }
    }

    /// The [`Height`] of a `value`.
    #[inline]
    pub(crate) fn height(self, value: i128) -> f64 {
        let shortfall = match self {
            Self::AtLeast(bound) => bound.saturating_sub(value),
            Self::AtMost(bound) => value.saturating_sub(bound),
        };
        // Converting 64 bits is much the quicker.
        match i64::try_from(shortfall) {
            _ if shortfall <= 0 => f64::INFINITY,
            Ok(short) => -short as f64,
            Err(_) => wide(-shortfall),
        }
    }
}

#[cold]
#[inline(never)]
fn wide(value: i128) -> f64 {
    value as f64
}

/// Whether three or more groups differ so much in their `sizes` that a far tail has peaks of unlike size, one for each
/// order of the groups. Groups of 12, 13 and 14 were measured not to.
pub(crate) fn are_unequal(sizes: &[usize]) -> bool {
    let ends = sizes.iter().min().zip(sizes.iter().max());
    sizes.len() > 2 && ends.is_some_and(|(&least, &most)| most as f64 > 1.2 * least as f64)
}

/// The rearrangements of `entries` within consecutive strata of these `sizes`.
pub(crate) fn stratified(entries: &[usize], sizes: &[usize]) -> Result<ReferenceSet> {
    ReferenceSet::labels(entries).within(&Grouping::from_sizes(sizes))
}

/// Each number from 0, as often as its count says.
pub(crate) fn repeated(counts: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    counts.into_iter().enumerate().flat_map(|(number, count)| std::iter::repeat_n(number, count as usize))
}
