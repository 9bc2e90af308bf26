//! Recursion from an arbitrary initial value.
//!
//! The term of the mode is 1. A sum over a range starts at its largest term and goes outwards until the terms are
//! negligible, which is safe because they then fall at least geometrically. That largest term may be very far from
//! the mode. Its logarithm is a sum of ln(ratio), which is smooth there and is integrated instead.

use std::fmt;
use std::ops::RangeInclusive;

use permstat_core::{Cost, Limits, Probability, Region, Result};

use crate::Wide;

/// A sum stops at terms below this share of its largest. That is six digits below the rounding, for the many terms that
/// are left out.
const NEGLIGIBLE: f64 = 1e-22;

/// So many ratios are multiplied one by one. Further from the ends than this, their logarithm is smooth.
const NEAR: u64 = 4096;

/// The positive nodes of the ten-point Gauss-Legendre rule, with their weights.
const GAUSS: [(f64, f64); 5] = [
    (0.148_874_338_981_631_2, 0.295_524_224_714_752_87),
    (0.433_395_394_129_247_2, 0.269_266_719_309_996_35),
    (0.679_409_568_299_024_4, 0.219_086_362_515_982_04),
    (0.865_063_366_688_984_5, 0.149_451_349_150_580_6),
    (0.973_906_528_517_171_7, 0.066_671_344_308_688_14),
];

/// A law on a range of integers, known by the ratio of neighbouring terms (Berry, Johnston & Mielke 2018).
///
/// One term gets an arbitrary value, the others follow by recursion, and dividing by their total gives probabilities.
/// No factorial is formed and nothing overflows.
///
/// The ratio w(x + 1)/w(x) must be positive. [`terms`](Self::terms) asks no more. The other methods need a ratio that
/// never rises, as for the hypergeometric, binomial and Poisson laws, and that is smooth between the integers. They
/// sum only the terms that matter and cross long stretches by the Euler-Maclaurin formula, so their cost is
/// in proportion to the standard deviation, however far out the tail is.
///
/// ```
/// use permstat_exact::{Limits, Recursion, Region};
///
/// // The first cell of a 2 x 2 table of 30 observations, with 13 in its row and 12 in its column.
/// let cell = Recursion::new(0..=12, |x| (13.0 - x) * (12.0 - x) / ((x + 1.0) * (x + 6.0)));
/// let total: f64 = cell.terms().map(|term| term.to_f64()).sum();
/// assert!((total - 13_977.5735).abs() < 1e-4);
///
/// let tail = cell.probability(Region::at_least(10), &Limits::default())?;
/// assert!((tail.value() - 0.000_465_2).abs() < 1e-7);
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Clone)]
pub struct Recursion<F> {
    first: u64,
    last: u64,
    mode: u64,
    ratio: F,
}

impl<F: Fn(f64) -> f64> Recursion<F> {
    /// The law on `support`, which ends by 2⁵³, with w(x + 1)/w(x) = `ratio`(x). An empty range is its start alone.
    pub fn new(support: RangeInclusive<u64>, ratio: F) -> Self {
        let first = (*support.start()).min(1 << 53);
        let last = (*support.end()).clamp(first, 1 << 53);
        Self { first, last, mode: first_where(first, last, |x| ratio(x as f64) <= 1.0), ratio }
    }

    /// All the terms, from an initial 1.
    pub fn terms(&self) -> impl Iterator<Item = Wide> {
        (self.first..=self.last).scan(Wide::ONE, |term, x| {
            if x > self.first {
                *term = *term * Wide::new((self.ratio)((x - 1) as f64));
            }
            Some(*term)
        })
    }

    /// The first of the most probable values.
    pub fn mode(&self) -> u64 {
        self.mode
    }

    /// The probability of the values in `region`.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn probability(&self, region: Region, limits: &Limits) -> Result<Probability> {
        limits.admit("the recursion", self.cost())?;
        let (first, last) = (i128::from(self.first), i128::from(self.last));
        let sum = |low: i128, high: i128| {
            if low <= high { self.sum(low as u64, high as u64) } else { Wide::ZERO }
        };
        let low = region.lower_bound().map_or(first - 1, |bound| bound.clamp(first - 1, last));
        let high = region.upper_bound().map_or(last + 1, |bound| bound.clamp(first, last + 1));
        let tails = sum(first, low) + sum(high, last);
        Ok(tails.out_of(tails + sum(low + 1, high - 1)))
    }

    /// The probability of the value `x`.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn mass(&self, x: u64, limits: &Limits) -> Result<Probability> {
        limits.admit("the recursion", self.cost())?;
        let term = if (self.first..=self.last).contains(&x) { self.term(x) } else { Wide::ZERO };
        Ok(term.out_of(self.sum(self.first, self.last)))
    }

    /// The mean less `origin`, which keeps its digits where the values are large.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn mean_from(&self, origin: u64, limits: &Limits) -> Result<f64> {
        limits.admit("the recursion", self.cost())?;
        let mut total = 0.0;
        let mut moment = 0.0;
        self.outwards(self.mode, self.first, self.last, |x, term| {
            total += term;
            moment += term * (x as f64 - origin as f64);
        });
        Ok(moment / total)
    }

    /// The values that are no more probable than `observed`, to within rounding.
    pub fn no_more_probable(&self, observed: u64) -> Region {
        self.no_more_probable_by(observed, |_| true)
    }

    /// The same, where `settle` says whether a value that rounding leaves in doubt is no more probable.
    pub(crate) fn no_more_probable_by(&self, observed: u64, settle: impl Fn(u64) -> bool) -> Region {
        let observed = observed.clamp(self.first, self.last);
        let level = self.term(observed);
        let is_rare = |x: u64| {
            // Each step from the mode adds a few roundings to a term.
            let doubt = 1e-14 + 4e-15 * (x.abs_diff(self.mode) + observed.abs_diff(self.mode)) as f64;
            let excess = (self.term(x) / level).ln();
            excess < -doubt || (excess <= doubt && settle(x))
        };
        // The terms rise to the mode and then fall. One tail ends at `observed`, and a bisection finds the other.
        if observed > self.mode {
            let common = first_where(self.first, self.mode + 1, |x| !is_rare(x));
            Region::outside(i128::from(common) - 1, observed.into())
        } else {
            Region::outside(observed.into(), first_where(self.mode.max(observed + 1), self.last + 1, is_rare).into())
        }
    }

    /// What one probability costs: some twenty standard deviations of terms, a few times over.
    pub(crate) fn cost(&self) -> Cost {
        // e⁻⁵⁰ is about `NEGLIGIBLE`, and ten standard deviations of a normal law.
        let is_small = |x: u64| self.term(x).ln() < -50.0;
        let reach = if self.last - self.first <= 64 * NEAR {
            self.last - self.first
        } else {
            first_where(self.mode, self.last, is_small) - first_where(self.first, self.mode, |x| !is_small(x))
        };
        Cost::new(10.0 * reach as f64, 0.0)
    }

    /// The sum of the terms from `low` to `high`, where that of the mode is 1.
    fn sum(&self, low: u64, high: u64) -> Wide {
        let peak = self.mode.clamp(low, high);
        let mut sum = 0.0;
        self.outwards(peak, low, high, |_, term| sum += term);
        self.term(peak) * Wide::new(sum)
    }

    /// Visits the terms that matter, relative to the largest, which is at `peak`.
    fn outwards(&self, peak: u64, low: u64, high: u64, mut visit: impl FnMut(u64, f64)) {
        visit(peak, 1.0);
        let mut x = peak;
        let mut term = 1.0;
        while x < high && term > NEGLIGIBLE {
            term *= (self.ratio)(x as f64);
            x += 1;
            visit(x, term);
        }
        x = peak;
        term = 1.0;
        while x > low && term > NEGLIGIBLE {
            x -= 1;
            term /= (self.ratio)(x as f64);
            visit(x, term);
        }
    }

    /// w(x)/w(mode).
    fn term(&self, x: u64) -> Wide {
        if x >= self.mode { self.product(self.mode, x) } else { Wide::ONE / self.product(x, self.mode) }
    }

    /// w(high)/w(low).
    fn product(&self, low: u64, high: u64) -> Wide {
        let stepwise =
            |low: u64, high: u64| (low..high).fold(Wide::ONE, |product, x| product * Wide::new((self.ratio)(x as f64)));
        if high - low <= 4 * NEAR {
            return stepwise(low, high);
        }
        let (from, to) = (low + NEAR, high - NEAR);
        let ln_ratio = |x: f64| (self.ratio)(x).ln();
        // Euler-Maclaurin about the midpoints: the sum of f over from..to is its integral from `from` − ½ to `to` − ½,
        // less a 24th of the change in its slope.
        let slope = |x: u64| ln_ratio(x as f64) - ln_ratio(x as f64 - 1.0);
        let mut ln_middle = (slope(from) - slope(to)) / 24.0;
        // Each panel is short against its distance from the ends, beyond which the ratio may have a pole.
        let mut start = from;
        while start < to {
            let length = ((start - low).min(high - start) / 3).min(to - start);
            let half = length as f64 / 2.0;
            let center = start as f64 - 0.5 + half;
            for (node, weight) in GAUSS {
                ln_middle += half * weight * (ln_ratio(center - half * node) + ln_ratio(center + half * node));
            }
            start += length;
        }
        stepwise(low, from) * Wide::from_ln(ln_middle) * stepwise(to, high)
    }
}

impl<F> fmt::Debug for Recursion<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recursion").field("support", &(self.first..=self.last)).finish_non_exhaustive()
    }
}

/// The first of `low..high` from which `holds` is true, or else `high`.
pub(crate) fn first_where(mut low: u64, mut high: u64, holds: impl Fn(u64) -> bool) -> u64 {
    while low < high {
        let middle = low.midpoint(high);
        if holds(middle) { high = middle } else { low = middle + 1 }
    }
    low
}

#[cfg(test)]
mod tests {
    use std::f64::consts::LN_2;

    use super::*;

    fn tosses(n: u64) -> Recursion<impl Fn(f64) -> f64> {
        Recursion::new(0..=n, move |x| (n as f64 - x) / (x + 1.0))
    }

    #[test]
    fn leaps_agree_with_steps() {
        let law = tosses(200_000);
        let terms: Vec<Wide> = law.terms().collect();
        for x in [0, 3, 5000, 70_000, 130_001, 200_000] {
            let ratio = law.term(x) * terms[100_000] / terms[x as usize];
            assert!(ratio.ln().abs() < 1e-10, "{x}");
        }
    }

    #[test]
    fn the_far_tail_of_billions_keeps_its_logarithm() {
        let n = 4_000_000_000;
        let tail = tosses(n).probability(Region::at_most(1), &Limits::default()).unwrap();
        let expected = (n as f64 + 1.0).ln() - n as f64 * LN_2;
        assert!((tail.ln() - expected).abs() < 1e-5);
        for x in [7, 1_999_999_999, 1_999_900_000, 1_000_000_000] {
            assert_eq!(tosses(n).no_more_probable(x), Region::outside(x.into(), (n - x).into()));
        }
    }
}
