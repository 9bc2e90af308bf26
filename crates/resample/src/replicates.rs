//! Percentile and BCa intervals from bootstrap replicates (Efron & Tibshirani 1993, chapters 13 and 14).

use std::f64::consts::SQRT_2;

use permstat_core::{Error, Result, Tolerance, check, describe};

/// Keeps a rank that is a whole number in exact arithmetic from being rounded to its neighbour.
const RANK_GUARD: f64 = Tolerance::COARSE.share();

/// The B values of a statistic over bootstrap samples. See [`Bootstrap`](crate::Bootstrap) for an example.
#[derive(Debug, Clone, PartialEq)]
pub struct Replicates {
    ascending: Vec<f64>,
}

impl Replicates {
    /// From the values, in any order.
    ///
    /// # Errors
    /// There are none.
    pub fn new(mut values: Vec<f64>) -> Result<Self> {
        check::at_least(1, "bootstrap samples", values.len())?;
        values.sort_unstable_by(f64::total_cmp);
        Ok(Self { ascending: values })
    }

    /// The values, ascending.
    pub fn values(&self) -> &[f64] {
        &self.ascending
    }

    /// Their standard deviation, with divisor B − 1.
    pub fn standard_error(&self) -> f64 {
        describe::variance(&self.ascending).sqrt()
    }

    /// The ⌈B × `level`⌉-th smallest value.
    pub fn quantile(&self, level: f64) -> f64 {
        let rank = (self.ascending.len() as f64 * level - RANK_GUARD).ceil() as usize;
        self.ascending[rank.clamp(1, self.ascending.len()) - 1]
    }

    /// The k-th smallest and the k-th largest value, where k = max(1, ⌊(B + 1) × `tail`⌋).
    pub fn percentile_interval(&self, tail: f64) -> (f64, f64) {
        self.leaving(tail, tail)
    }

    /// As [`percentile_interval`](Self::percentile_interval), at the levels that `bca` corrects.
    pub fn bca_interval(&self, tail: f64, bca: &Bca) -> (f64, f64) {
        self.leaving(bca.level(tail), 1.0 - bca.level(1.0 - tail))
    }

    fn leaving(&self, below: f64, above: f64) -> (f64, f64) {
        let count = self.ascending.len();
        let rank = |tail: f64| (((count + 1) as f64 * tail + RANK_GUARD) as usize).clamp(1, count);
        (self.ascending[rank(below) - 1], self.ascending[count - rank(above)])
    }
}

/// The correction of a percentile interval for bias and for a standard error that changes with the parameter.
///
/// ```
/// use permstat_resample::{Bca, Replicates};
///
/// // Symmetric replicates and leave-one-out estimates need no correction.
/// let bca = Bca::new(&Replicates::new(vec![1.0, 2.0, 4.0, 5.0])?, 3.0, &[2.5, 3.0, 3.5])?;
/// assert!((bca.level(0.025) - 0.025).abs() < 1e-12);
/// # Ok::<(), permstat_resample::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Bca {
    /// z₀, the normal quantile of the share of the replicates that are strictly below the estimate.
    pub bias_correction: f64,
    /// Σd³ / (6 (Σd²)^1.5), where d is the mean of the leave-one-out estimates less each one; 0 if they are equal.
    pub acceleration: f64,
}

impl Bca {
    /// From the replicates, the estimate, and the estimates with one observation left out.
    ///
    /// # Errors
    /// All the replicates lie on one side of the estimate, or a leave-one-out estimate is not finite.
    pub fn new(replicates: &Replicates, estimate: f64, leave_one_out: &[f64]) -> Result<Self> {
        check::finite("the leave-one-out estimates", leave_one_out)?;
        let values = replicates.values();
        let tie = Tolerance::FORMULA.of(estimate.abs());
        let below = values.partition_point(|&value| value < estimate - tie);
        if below == 0 || below == values.len() {
            return Err(Error::data(
                "no BCa interval: all bootstrap values lie on one side of the estimate; use percentile",
            ));
        }
        let deviations = describe::centered(leave_one_out);
        let largest = deviations.iter().fold(0.0, |largest, deviation| deviation.abs().max(largest));
        let power_sum = |power| deviations.iter().map(|deviation| (-deviation / largest).powi(power)).sum::<f64>();
        let varies = largest > tie;
        let acceleration = if varies { power_sum(3) / (6.0 * power_sum(2).powf(1.5)) } else { 0.0 };
        Ok(Self { bias_correction: normal_quantile(below as f64 / values.len() as f64), acceleration })
    }

    /// The level at which to read the replicates for a limit at the `nominal` level.
    pub fn level(&self, nominal: f64) -> f64 {
        let shifted = self.bias_correction + normal_quantile(nominal);
        // Past its pole the formula would turn round; the limit there is the extreme replicate.
        normal_share(self.bias_correction + shifted / (1.0 - self.acceleration * shifted).max(0.0))
    }
}

fn normal_share(z: f64) -> f64 {
    libm::erfc(-z / SQRT_2) / 2.0
}

/// By bisection: an interval needs three of these, which is not worth a dependency on the laws.
fn normal_quantile(level: f64) -> f64 {
    let halved = |(low, high): (f64, f64), _| {
        let middle = low.midpoint(high);
        if normal_share(middle) < level { (middle, high) } else { (low, middle) }
    };
    (0..64).fold((-40.0, 40.0), halved).1
}
