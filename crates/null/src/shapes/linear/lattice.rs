//! What the two linear shapes do alike: an integer sum, its mean, and its tails.

use std::collections::BTreeMap;

use permstat_core::combinatorics::gcd;
use permstat_core::{Center, Probability, Region, Result, Tail, TwoSided};
use permstat_exact::linear::LinearSum;
use permstat_exact::{BigUint, Counting, Share};
use permstat_moments::{Curve, Law, Moments};

/// Values that span more than this are sorted, as a count for each would not fit the cache.
const MOST_COUNTED: u64 = 1 << 12;

/// An observed integer sum, and where it lies in its law.
#[derive(Debug, Clone, Copy)]
pub(super) struct Position {
    pub(super) observed: i128,
    /// How far two sums can differ by the rounding of the scores alone.
    pub(super) slack: i128,
    /// The mean, exactly enough to reflect the observed sum in it.
    center: Center,
    /// The mean, split so that a deviation from it loses no digits.
    whole: i128,
    fraction: f64,
}

/// The attainable sums lie from `least` to `largest`, a multiple of `step` apart.
pub(super) struct Lattice {
    pub(super) least: i128,
    pub(super) largest: i128,
    pub(super) step: i128,
}

impl Position {
    /// The mean is the sum of the `ratios`, whose denominators are positive.
    pub(super) fn new(observed: i128, slack: i128, ratios: impl Iterator<Item = (i128, u64)>) -> Self {
        let mut ratios = ratios.peekable();
        let first = ratios.next();
        if let (Some((numerator, n)), None) = (first, ratios.peek()) {
            // Without strata, no big integers are needed.
            let whole = numerator.div_euclid(n.into());
            let fraction = numerator.rem_euclid(n.into()) as u64 as f64 / n as f64;
            return Self { observed, slack, center: Center::ratio(numerator, n), whole, fraction };
        }
        // Ratios with one denominator are added first, so the big integers grow only with the distinct ones.
        let mut numerators = BTreeMap::new();
        first.into_iter().chain(ratios).for_each(|(numerator, n)| *numerators.entry(n).or_insert(0) += numerator);
        let mut whole = 0;
        let mut fraction = 0.0;
        let mut rest = BigUint::ZERO;
        let mut denominator = BigUint::from(1u8);
        // The ratios so far add up to `whole` + `rest`/`denominator` exactly, and `fraction` is that quotient in
        // floating point. It may exceed 1.
        for (n, numerator) in numerators {
            let remainder = numerator.rem_euclid(n.into()) as u64;
            whole += numerator.div_euclid(n.into());
            fraction += remainder as f64 / n as f64;
            (rest, denominator) = (rest * n + &denominator * remainder, denominator * n);
        }
        // A reflection needs only ⌊2 × mean⌋, and whether 2 × mean is whole.
        let twice = rest * 2u8;
        let halves = i128::try_from(&twice / &denominator).unwrap_or_default();
        let center = Center::from_twice(2 * whole + halves, twice % denominator == BigUint::ZERO);
        Self { observed, slack, center, whole, fraction }
    }

    /// `sum` less the mean. The large parts cancel as integers.
    pub(super) fn deviation(&self, sum: i128) -> f64 {
        (sum - self.whole) as f64 - self.fraction
    }

    pub(super) fn region(&self, tail: Tail) -> Result<Region> {
        Ok(Region::new(tail, self.observed, self.center)?.widened(self.slack))
    }

    pub(super) fn exact(&self, sum: &LinearSum, tail: Tail, counting: &Counting) -> Result<Share> {
        if tail == Tail::Both(TwoSided::Likelihood) {
            return sum.no_more_probable(self.observed, self.slack, counting);
        }
        sum.share(self.region(tail)?, counting)
    }

    /// The tail of the curve with these `moments`.
    pub(super) fn fitted(&self, moments: Moments, tail: Tail) -> Result<Probability> {
        if self.region(tail)?.is_everything() || moments.variance() == 0.0 {
            return Ok(Probability::ONE);
        }
        Ok(Curve::four_moments(&moments.centered()).tail(self.deviation(self.observed), tail))
    }

    /// Adds the tails of a continuous approximation. Each takes a centred threshold and the half step by which
    /// that was moved; the lower one takes it negated.
    pub(super) fn smoothed(
        &self,
        tail: Tail,
        lattice: &Lattice,
        upper: impl Fn(f64, f64) -> Result<Probability>,
        lower: impl Fn(f64, f64) -> Result<Probability>,
    ) -> Result<Probability> {
        let region = self.region(tail)?;
        if region.is_everything() {
            return Ok(Probability::ONE);
        }
        let half = lattice.step as f64 / 2.0;
        // The tail that begins `room` inside the `end`, as a threshold and an offset. The end itself has a formula.
        let start = |end: f64, room: i128| {
            // The last attainable sum in the tail is a whole number of steps from the end. The threshold lies half a
            // step further in, which is the continuity correction.
            let inside = room - room % lattice.step;
            let is_end = inside <= 2 * self.slack;
            if is_end { (end, 0.0) } else { (end - inside as f64 - half, half) }
        };
        let mut probability = Probability::ZERO;
        if let Some(bound) = region.upper_bound().filter(|&bound| bound <= lattice.largest) {
            let (threshold, offset) = start(self.deviation(lattice.largest), lattice.largest - bound);
            probability = probability + upper(threshold, offset)?;
        }
        if let Some(bound) = region.lower_bound().filter(|&bound| bound >= lattice.least) {
            let (threshold, offset) = start(-self.deviation(lattice.least), bound - lattice.least);
            probability = probability + lower(threshold, offset)?;
        }
        Ok(probability)
    }
}

/// The distinct values, ascending, with their counts.
pub(crate) fn classes(values: &[i64]) -> Vec<(i64, u64)> {
    let (least, largest) =
        values.iter().fold((i64::MAX, i64::MIN), |(least, largest), &value| (least.min(value), largest.max(value)));
    // Marks and doubled ranks lie so close together that they are quicker to count than to sort.
    let span = largest.abs_diff(least);
    if span <= MOST_COUNTED.min(2 * values.len() as u64) {
        let mut classes: Vec<(i64, u64)> = (0..span as i64 + 1).map(|above| (least + above, 0)).collect();
        values.iter().for_each(|&value| classes[(value - least) as usize].1 += 1);
        classes.retain(|&(_, count)| count > 0);
        return classes;
    }
    let mut values = values.to_vec();
    values.sort_unstable();
    values.chunk_by(i64::eq).map(|run| (run[0], run.len() as u64)).collect()
}

/// The greatest common divisor of the values.
pub(super) fn spacing(values: impl Iterator<Item = i64>) -> i128 {
    let sizes = values.map(|value| u128::from(value.unsigned_abs()));
    sizes.fold(0, |step, size| if step == 1 { 1 } else { gcd(size, step) }) as i128
}
