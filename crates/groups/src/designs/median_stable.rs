//! The limit law of the remedian.

use permstat_core::{Probability, Result};
use permstat_moments::{Beta, Law, ln_beta};

use super::remedian::check_base;

/// Nearer the centre than this, one more median only stretches the scale.
const LINEAR: f64 = 1e-10;

/// The law that the median of b values reproduces, up to its scale (Bassett 2016). Its density at 0 is 1.
///
/// ```
/// use permstat_groups::{Law, MedianStable};
///
/// assert!((MedianStable::new(3)?.lower_tail(0.5).value() - 0.89387).abs() < 1e-5);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MedianStable {
    /// The place of the median among the b values, and the laws of that uniform order statistic and of four times its
    /// squared distance from ½.
    middle: f64,
    median: Beta,
    spread: Beta,
    steps: u64,
}

impl MedianStable {
    /// For medians of `base` values.
    ///
    /// # Errors
    /// The base is not an odd number of at least 3.
    pub fn new(base: usize) -> Result<Self> {
        check_base("n", base)?;
        let middle = base.div_ceil(2) as f64;
        Ok(Self { middle, median: Beta::new(middle, middle)?, spread: Beta::new(0.5, middle)?, steps: u64::MAX })
    }

    /// The law after only so many `steps` from uniform values, in place of the limit.
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        Self { steps, ..self }
    }
}

impl Law for MedianStable {
    fn upper_tail(&self, x: f64) -> Probability {
        if x.abs() < LINEAR {
            return Probability::new(0.5 - x);
        } else if x < 0.0 {
            return self.upper_tail(-x).complement();
        } else if !x.is_finite() {
            return Probability::new(0.5 - x);
        }
        let ln_slope = 2f64.ln() - ln_beta(0.5, self.middle);
        let mut steps = self.steps.min(((x.ln() - LINEAR.ln()) / ln_slope).ceil() as u64);
        // Near ½ only the offset from it keeps the digits of x; far from it only the tail does.
        let mut offset = (x.ln() - steps as f64 * ln_slope).exp();
        while steps > 0 && offset < 0.1 / self.middle.sqrt() {
            (offset, steps) = (self.spread.lower_tail(4.0 * offset * offset).value() / 2.0, steps - 1);
        }
        (0..steps).fold(Probability::new(0.5 - offset), |tail, _| {
            let leading_term = self.middle * tail.ln() - self.middle.ln() - ln_beta(self.middle, self.middle);
            if tail.value() > 1e-100 || tail.is_zero() {
                self.median.lower_tail(tail.value())
            } else {
                Probability::from_ln(leading_term.max(f64::MIN))
            }
        })
    }

    fn lower_tail(&self, x: f64) -> Probability {
        self.upper_tail(-x)
    }

    fn mean(&self) -> f64 {
        0.0
    }
}
