//! The approximate power of Kendall's test.

use permstat_core::{Alternative, Error, Result, check};
use permstat_moments::{Law, Normal};

/// 2⁵³, above which a double no longer tells one size from the next.
const LARGEST_SIZE: f64 = (1u64 << 53) as f64;

/// Plans Kendall's test by the normal approximation: its power at a sample size, or the size for a power.
///
/// The power is Φ(|τ| √(9n(n − 1)/(4n + 10)) − z_α), and the size is 4(z_α + z_β)²/(9τ²) (Noether 1987). The two are
/// not exact inverses. The test is one-sided, in the direction of τ, unless it is set to be two-sided, which halves α.
///
/// ```
/// use permstat_association::KendallPower;
///
/// let plan = KendallPower::new(0.4).alpha(0.01);
/// assert_eq!(plan.sample_size(0.9)?.ceil(), 37.0);
/// assert!((plan.power(37)? - 0.877).abs() < 0.001);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KendallPower {
    tau: f64,
    alpha: f64,
    alternative: Option<Alternative>,
}

impl KendallPower {
    /// The plan for a population with this `tau`.
    pub fn new(tau: f64) -> Self {
        Self { tau, alpha: 0.05, alternative: None }
    }

    /// Sets the level of the test, 0.05 by default.
    #[must_use]
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.alpha = alpha;
        self
    }

    /// Sets the alternative. A one-sided one must be in the direction of tau.
    #[must_use]
    pub fn alternative(mut self, alternative: Alternative) -> Self {
        self.alternative = Some(alternative);
        self
    }

    /// The chance that the test rejects with `n` pairs.
    ///
    /// # Errors
    /// `n` is below 2, |τ| is not in (0, 1], α is not between 0 and 1, or the alternative is against τ.
    pub fn power(&self, n: u64) -> Result<f64> {
        let critical = self.critical_value()?;
        if n < 2 {
            return Err(Error::setting("n", format!("must be at least 2, not {n}")));
        }
        let n = n as f64;
        let shift = self.tau.abs() * (9.0 * n * (n - 1.0) / (4.0 * n + 10.0)).sqrt();
        Ok(Normal.lower_tail(shift - critical).value())
    }

    /// The number of pairs that gives this `power`, before it is rounded up.
    ///
    /// # Errors
    /// The power is not between the one-sided level and 1, τ is so small that the size is above 2⁵³, or as for
    /// [`power`](Self::power).
    pub fn sample_size(&self, power: f64) -> Result<f64> {
        check::level("power", power)?;
        let distance = self.critical_value()? + Normal.quantile(power);
        if distance <= 0.0 {
            return Err(Error::setting("power", "must be above the level of the test"));
        }
        let size = (2.0 * distance / (3.0 * self.tau)).powi(2);
        if size <= LARGEST_SIZE {
            Ok(size)
        } else {
            Err(Error::setting("tau", "is too close to 0: it needs over 9e15 pairs"))
        }
    }

    fn critical_value(&self) -> Result<f64> {
        check::level("alpha", self.alpha)?;
        let tau = self.tau;
        if !(tau.abs() > 0.0 && tau.abs() <= 1.0) {
            return Err(Error::setting("tau", format!("must be from -1 to 1 but not 0, not {tau}")));
        }
        if self.alternative.is_some_and(|side| side.choose(false, tau < 0.0, tau > 0.0)) {
            return Err(Error::setting("alternative", "must be in the direction of tau"));
        }
        let tails = if self.alternative == Some(Alternative::TwoSided) { 2.0 } else { 1.0 };
        Ok(Normal.upper_quantile(self.alpha / tails))
    }
}
