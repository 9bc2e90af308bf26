//! What every continuous law can do.

use permstat_core::{Probability, Tail, TwoSided};

/// A continuous law whose tails keep their relative accuracy far below 1e-308.
///
/// A [`Probability`] cannot be NaN, so every tail at NaN is 1, which is never a discovery. A quantile at NaN is NaN.
pub trait Law: Sync {
    /// P(X ≥ x).
    fn upper_tail(&self, x: f64) -> Probability;

    /// P(X ≤ x).
    fn lower_tail(&self, x: f64) -> Probability;

    /// The mean, from which a two-sided distance is measured.
    fn mean(&self) -> f64;

    /// The p-value of `x`. The likelihood rule is taken as the distance rule.
    fn tail(&self, x: f64, tail: Tail) -> Probability {
        match tail {
            _ if x.is_nan() => Probability::ONE,
            Tail::Upper => self.upper_tail(x),
            Tail::Lower => self.lower_tail(x),
            Tail::Both(TwoSided::Doubled) => self.upper_tail(x).min(self.lower_tail(x)).times(2.0),
            Tail::Both(_) => {
                let mirror = 2.0 * self.mean() - x;
                self.upper_tail(x.max(mirror)) + self.lower_tail(x.min(mirror))
            }
        }
    }

    /// The x with P(X ≤ x) = `p`.
    fn quantile(&self, p: f64) -> f64 {
        if p.is_nan() {
            return p;
        }
        first_double(|x| {
            if p <= 0.5 { self.lower_tail(x).ln() >= p.ln() } else { self.upper_tail(x).ln() <= (1.0 - p).ln() }
        })
    }

    /// The x with P(X ≥ x) = `p`.
    fn upper_quantile(&self, p: f64) -> f64 {
        if p <= 0.5 { first_double(|x| self.upper_tail(x).ln() <= p.ln()) } else { self.quantile(1.0 - p) }
    }
}

/// The least double that is far enough, by bisection over the doubles in their order.
fn first_double(is_far_enough: impl Fn(f64) -> bool) -> f64 {
    let double = |key: i64| f64::from_bits(key.unsigned_abs()).copysign(key as f64);
    let infinity = f64::INFINITY.to_bits() as i64;
    let (mut low, mut high) = (-infinity, infinity);
    while low + 1 < high {
        let middle = low.midpoint(high);
        if is_far_enough(double(middle)) { high = middle } else { low = middle }
    }
    double(high)
}
