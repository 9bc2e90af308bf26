//! The continuous distributions of statrs as laws.

use permstat_core::Probability;
use statrs::distribution::{Continuous, ContinuousCDF};
use statrs::statistics::Distribution;

use super::Law;
use crate::integrate;

/// Below this a tail of statrs may be 1 less a rounded sum, with too few digits left, or may underflow.
const FAR: f64 = 1e-9;

/// The relative accuracy that is asked of an integrated tail.
const ACCURACY: f64 = 1e-11;

/// The first panel of that integral is this share of the distance from the median, and each next one twice as wide.
/// So they fit a density that falls at once as well as one that falls as a power.
const FIRST_PANEL: f64 = 1e-6;

/// Any continuous distribution of statrs as a [`Law`], such as the limit law of a test.
///
/// A tail below 10⁻⁹ is integrated from the logarithm of the density, so that it is not a false 0. Where statrs lets
/// that logarithm underflow too, the tail is [`f64::MIN_POSITIVE`]. A law without a mean is centred on its median.
///
/// ```
/// use permstat_moments::{Law, Statrs};
/// use statrs::distribution::Exp;
///
/// let waiting = Statrs::new(Exp::new(2.0)?);
/// assert!((waiting.upper_tail(1000.0).ln() + 2000.0).abs() < 1e-8);
/// # Ok::<(), statrs::distribution::ExpError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Statrs<D>(D);

impl<D: ContinuousCDF<f64, f64> + Continuous<f64, f64>> Statrs<D> {
    /// The law of `distribution`.
    pub fn new(distribution: D) -> Self {
        Self(distribution)
    }

    /// The tail from `x` to the `end` of the support, of which `in_body` is the value by statrs.
    fn tail_to(&self, x: f64, end: f64, in_body: impl Fn(f64) -> f64) -> Probability {
        if !(self.0.min() < x && x < self.0.max()) {
            let is_beyond = if end == self.0.max() { x >= end } else { x <= end };
            return if is_beyond { Probability::ZERO } else { Probability::ONE };
        }
        let tail = in_body(x);
        if tail >= FAR || tail.is_nan() {
            return Probability::new(tail);
        }
        let ln_tail = self.ln_integral(x, end);
        if ln_tail.is_finite() { Probability::from_ln(ln_tail) } else { Probability::new(tail.max(f64::MIN_POSITIVE)) }
    }

    /// The logarithm of the density's integral from `x` to `end`.
    fn ln_integral(&self, x: f64, end: f64) -> f64 {
        let ln_start = self.0.ln_pdf(x);
        let relative = |at: f64| (self.0.ln_pdf(at) - ln_start).exp();
        let room = (end - x).abs();
        let at = |distance: f64| x + distance.copysign(end - x);
        let mut covered = 0.0;
        let mut width = (FIRST_PANEL * (x - self.0.inverse_cdf(0.5)).abs()).max(f64::MIN_POSITIVE);
        let mut area = 0.0;
        while covered < room && at(covered + width).is_finite() {
            let next = room.min(covered + width);
            let panel = integrate(|distance| relative(at(distance)), covered, next, ACCURACY);
            area += panel;
            if !area.is_finite() || panel <= ACCURACY * area {
                break;
            }
            covered = next;
            width *= 2.0;
        }
        ln_start + area.ln()
    }
}

impl<D: ContinuousCDF<f64, f64> + Continuous<f64, f64> + Distribution<f64> + Sync> Law for Statrs<D> {
    fn upper_tail(&self, x: f64) -> Probability {
        self.tail_to(x, self.0.max(), |x| self.0.sf(x))
    }

    fn lower_tail(&self, x: f64) -> Probability {
        self.tail_to(x, self.0.min(), |x| self.0.cdf(x))
    }

    fn mean(&self) -> f64 {
        self.0.mean().filter(|mean| mean.is_finite()).unwrap_or_else(|| self.0.inverse_cdf(0.5))
    }
}
