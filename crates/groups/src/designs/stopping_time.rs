//! The law of the number of treated values up to the r-th that exceeds the controls' median.

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Error, Probability, Result, Tail, Tolerance, check};
use permstat_exact::{Count, Counting, Share, with_counts};
use permstat_moments::{Beta, Law, find_root, integrate, ln_beta};

/// No plan runs to more values than this.
const LONGEST: u64 = 1 << 40;

/// The integrand is cut off where it has fallen this far, in its logarithm.
const NEGLIGIBLE: f64 = 45.0;

/// The null distribution of N, the statistic of a [`PartiallySequential`](crate::PartiallySequential) test.
///
/// Each treated value is the j-th smallest of a perfectly ranked set of k, and a success if it exceeds the lower median of
/// the m controls. Given that median's place V in the population, N is negative binomial; V has a beta law.
///
/// ```
/// use permstat_groups::{Counting, StoppingTime};
///
/// let law = StoppingTime::new(9, 5);
/// assert_eq!(law.upper_tail(8, &Counting::default())?.to_string(), "817/1144");
/// assert_eq!(law.cutoff(0.1)?, Some(5));
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StoppingTime {
    /// `None` is the limit of many controls, where V is ½.
    controls: Option<u64>,
    successes: u64,
    set_size: u64,
    order_statistic: u64,
}

impl StoppingTime {
    /// For this many `controls` and `successes`, under simple random sampling.
    pub fn new(controls: u64, successes: u64) -> Self {
        Self { controls: Some(controls), ..Self::limit(successes) }
    }

    /// The limit of many controls, in which the test is liberal.
    pub fn limit(successes: u64) -> Self {
        Self { controls: None, successes, set_size: 1, order_statistic: 1 }
    }

    /// Makes each treated value the `order_statistic`-th smallest of `set_size`.
    #[must_use]
    pub fn ranked_sets(self, set_size: u64, order_statistic: u64) -> Self {
        Self { set_size, order_statistic, ..self }
    }

    /// P(N ≤ `length`), the p-value.
    ///
    /// # Errors
    /// A setting is out of range, or a fraction is beyond the limits.
    pub fn lower_tail(&self, length: u64, counting: &Counting) -> Result<Share> {
        self.share(length, Tail::Lower, counting)
    }

    /// P(N ≥ `length`).
    ///
    /// # Errors
    /// As for [`lower_tail`](Self::lower_tail).
    pub fn upper_tail(&self, length: u64, counting: &Counting) -> Result<Share> {
        self.share(length.saturating_sub(1), Tail::Upper, counting)
    }

    /// The largest n with P(N ≤ n) ≤ `alpha`, if there is one.
    ///
    /// # Errors
    /// A setting is out of range.
    pub fn cutoff(&self, alpha: f64) -> Result<Option<u64>> {
        check::level("alpha", alpha)?;
        self.check()?;
        let rejects = |length| {
            Ok::<_, Error>(self.probability(length, Tail::Lower)?.value() <= Tolerance::STATISTIC.above(alpha))
        };
        let mut low = self.successes - 1;
        let mut high = self.successes;
        while high < LONGEST && rejects(high)? {
            (low, high) = (high, 2 * high);
        }
        while low + 1 < high {
            let middle = low.midpoint(high);
            if rejects(middle)? { low = middle } else { high = middle }
        }
        Ok((low >= self.successes).then_some(low))
    }

    /// The fewest successes, up to this law's, with which a test at level `alpha` has the given `power` when each
    /// value succeeds with `probability`. Use it on the [`limit`](Self::limit) for Wolfe's (1977) rule.
    ///
    /// # Errors
    /// A setting is out of range.
    pub fn successes_for_power(&self, alpha: f64, probability: f64, power: f64) -> Result<Option<u64>> {
        check::level("probability", probability)?;
        check::level("power", power)?;
        for successes in 1..=self.successes {
            let law = Self { successes, ..*self };
            if let Some(cutoff) = law.cutoff(alpha)?
                && law.waiting(cutoff)?.lower_tail(probability).value() >= power
            {
                return Ok(Some(successes));
            }
        }
        Ok(None)
    }

    fn check(&self) -> Result<()> {
        let within = |setting, value: u64, most: u64| {
            if (1..=most).contains(&value) {
                Ok(())
            } else {
                Err(Error::setting(setting, format!("must be from 1 to {most}, not {value}")))
            }
        };
        within("n", self.controls.unwrap_or(1), LONGEST)?;
        within("successes", self.successes, LONGEST)?;
        within("set-size", self.set_size, LONGEST)?;
        within("order-statistic", self.order_statistic, self.set_size)
    }

    /// The chance that `length` values hold all the successes (`Lower`), or do not.
    fn share(&self, length: u64, tail: Tail, counting: &Counting) -> Result<Share> {
        self.check()?;
        let length = length.min(LONGEST);
        let Some(controls) = self.controls.filter(|_| self.set_size == 1) else {
            return self.probability(length, tail).map(Share::rounded);
        };
        let width = counting.width(ln_binomial(controls + length, length));
        let cost = width.cost(50.0 * (length as f64) * (length.min(controls) as f64), 0.0);
        if with_counts!(width, C => C::one().to_big().is_none()) {
            return self.probability(length, tail).map(Share::rounded);
        }
        counting.limits().admit("the exact fraction", cost)?;
        Ok(with_counts!(width, C => self.counted::<C>(controls, length, tail)))
    }

    /// Counts the orders of the controls and the treated values by how many of those are above the median.
    fn counted<C: Count>(&self, controls: u64, length: u64, tail: Tail) -> Share {
        let below = controls.div_ceil(2) - 1;
        let orders = |above: u64| {
            C::binomial(below + length - above, below).times(&C::binomial(controls - below - 1 + above, above))
        };
        let counts: Vec<C> =
            (0..=length).filter(|&above| (above >= self.successes) == (tail == Tail::Lower)).map(orders).collect();
        Share::new(&C::total(&counts), &C::binomial(controls + length, length))
    }

    /// The law whose lower tail at p is the chance of all the successes within `length` trials.
    fn waiting(&self, length: u64) -> Result<Beta> {
        Beta::new(self.successes as f64, (length + 1 - self.successes) as f64)
    }

    fn probability(&self, length: u64, tail: Tail) -> Result<Probability> {
        if length < self.successes {
            return Ok(if tail == Tail::Lower { Probability::ZERO } else { Probability::ONE });
        }
        let waiting = self.waiting(length)?;
        let ranked = Beta::new(self.order_statistic as f64, (self.set_size + 1 - self.order_statistic) as f64)?;
        let given = |place: f64| waiting.tail(ranked.upper_tail(place).value(), tail);
        let Some(controls) = self.controls else { return Ok(given(0.5)) };
        let a = controls.div_ceil(2) as f64;
        let b = (controls + 1 - controls.div_ceil(2)) as f64;
        let ln_integrand =
            |place: f64| given(place).ln() + (a - 1.0) * place.ln() + (b - 1.0) * (-place).ln_1p() - ln_beta(a, b);
        // The integrand has one peak, which can be narrow and far from ½.
        let narrowed = |(low, high): (f64, f64), _| {
            let left = (2.0 * low + high) / 3.0;
            let right = (low + 2.0 * high) / 3.0;
            if ln_integrand(left) < ln_integrand(right) { (left, high) } else { (low, right) }
        };
        let (low, high) = (0..70).fold((0.0, 1.0), narrowed);
        let peak = low.midpoint(high);
        let ln_peak = ln_integrand(low.midpoint(high));
        let edge = |end: f64| {
            find_root(|place| (ln_integrand(place) - ln_peak + NEGLIGIBLE).max(-1e3), end, peak).unwrap_or(end)
        };
        let area =
            integrate(|place| (ln_integrand(place) - ln_peak).exp(), edge(1e-300), edge(1.0 - f64::EPSILON), 1e-11);
        Ok(Probability::from_ln(ln_peak + area.ln()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_integral_is_the_count() {
        for (controls, successes, length) in [(1, 1, 1), (2, 3, 9), (9, 5, 7), (40, 30, 31), (41, 2, 60)] {
            let law = StoppingTime::new(controls, successes);
            for tail in [Tail::Lower, Tail::Upper] {
                let counted = law.counted::<u128>(controls, length, tail).probability();
                assert!((law.probability(length, tail).unwrap().ln() - counted.ln()).abs() < 1e-10, "{law:?}");
            }
        }
    }

    #[test]
    fn a_certain_success_needs_only_enough_to_reject() {
        assert_eq!(StoppingTime::limit(100).successes_for_power(0.05, 0.999, 0.9), Ok(Some(5)));
    }
}
