//! The saddlepoint of a sum with random signs.
//!
//! The terms are independent, so the cumulant generating function is K(θ) = Σ ln cosh(θaᵢ). The tilt solves
//! K′(θ) = threshold, in one variable.

use std::f64::consts::LN_2;

use permstat_core::{Error, Probability, Result, check};

use super::formula::{CENTER, MOST_STEPS, ON_EDGE, lugannani_rice, on_lattice};
use crate::{Law, Normal, find_root};

/// Lugannani and Rice's (1980) approximation to the law of Σ ± aᵢ, which is symmetric.
///
/// ```
/// // At least 90 heads in 100 tosses, which has the probability 1.532e-17.
/// let tail = permstat_moments::SignFlipSaddlepoint::new(&[1.0; 100])?.upper_tail(79.0, 1.0)?;
/// assert!((tail.value() / 1.532e-17 - 1.0).abs() < 0.02);
/// # Ok::<(), permstat_moments::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SignFlipSaddlepoint {
    /// Positive, and adding up to 1.
    magnitudes: Vec<f64>,
    largest_sum: f64,
}

impl SignFlipSaddlepoint {
    /// For the terms `values`, whose signs do not matter.
    ///
    /// # Errors
    /// One is not finite, or all are 0.
    pub fn new(values: &[f64]) -> Result<Self> {
        check::finite("the data", values)?;
        let largest_sum: f64 = values.iter().map(|value| value.abs()).sum();
        let magnitudes: Vec<f64> =
            values.iter().map(|value| value.abs() / largest_sum).filter(|&size| size > 0.0).collect();
        check::at_least(1, "nonzero values", magnitudes.len()).map(|()| Self { magnitudes, largest_sum })
    }

    /// About how many steps of a nanosecond one tail takes.
    pub fn work(&self) -> f64 {
        600.0 * self.magnitudes.len() as f64
    }

    /// P(sum ≥ `threshold`). On a lattice, take half its step off the threshold and give that half as `offset`.
    ///
    /// # Errors
    /// The saddlepoint was not found.
    pub fn upper_tail(&self, threshold: f64, offset: f64) -> Result<Probability> {
        let sum = threshold / self.largest_sum;
        let sizes = || self.magnitudes.iter().copied();
        if sum.abs() >= ON_EDGE.below(1.0) {
            let on_edge =
                if sum < 0.0 { Probability::ONE } else { Probability::from_ln(-LN_2 * self.magnitudes.len() as f64) };
            return Ok(if sum > ON_EDGE.above(1.0) { Probability::ZERO } else { on_edge });
        }
        // The tilted mean rises from 0 to 1, so some power of 4 brackets the tilt. The sign comes back at the end.
        let excess = |tilt: f64| sizes().map(|size| size * (tilt * size).tanh()).sum::<f64>() - sum.abs();
        let far = (0..100).map(|power| 4f64.powi(power)).find(|&tilt| excess(tilt) > 0.0).unwrap_or_default();
        let tilt = find_root(excess, 0.0, far).ok_or_else(|| Error::not_converged("the saddlepoint", MOST_STEPS))?;
        // The first form keeps its digits near 0. From 20 on, the e⁻²ˣ that the second drops is below the rounding.
        let ln_cosh = |x: f64| if x < 20.0 { (2.0 * (x / 2.0).sinh().powi(2)).ln_1p() } else { x - LN_2 };
        let w = (2.0 * (tilt * sum.abs() - sizes().map(|size| ln_cosh(tilt * size)).sum::<f64>())).max(0.0).sqrt();
        let curvature: f64 = sizes().map(|size| (size / (tilt * size).cosh()).powi(2)).sum();
        let q = on_lattice(tilt, offset / self.largest_sum) * curvature.sqrt();
        Ok(if w < CENTER {
            Normal.upper_tail(w.copysign(sum))
        } else {
            lugannani_rice(w.copysign(sum), q.copysign(sum))
        })
    }
}
