//! The first moments of a statistic.

use std::iter::Sum;
use std::ops::Add;

/// The mean, variance, skewness and perhaps kurtosis of a statistic. Those of independent parts add up.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moments {
    mean: f64,
    variance: f64,
    third: f64,
    fourth_cumulant: Option<f64>,
}

impl Moments {
    /// From the mean and the second and third central moments.
    pub fn new(mean: f64, variance: f64, third: f64) -> Self {
        Self { mean, variance: variance.max(0.0), third, fourth_cumulant: None }
    }

    /// Adds the fourth central moment.
    #[must_use]
    pub fn with_fourth(self, fourth: f64) -> Self {
        Self { fourth_cumulant: Some(fourth - 3.0 * self.variance * self.variance), ..self }
    }

    /// The moments of `slope` times the statistic plus `intercept`.
    #[must_use]
    pub fn affine(self, slope: f64, intercept: f64) -> Self {
        Self {
            mean: slope * self.mean + intercept,
            variance: slope * slope * self.variance,
            third: slope.powi(3) * self.third,
            fourth_cumulant: self.fourth_cumulant.map(|cumulant| slope.powi(4) * cumulant),
        }
    }

    /// The moments of a sum of so many independent `copies` of the statistic.
    pub(crate) fn repeated(self, copies: f64) -> Self {
        Self {
            mean: copies * self.mean,
            variance: copies * self.variance,
            third: copies * self.third,
            fourth_cumulant: self.fourth_cumulant.map(|cumulant| copies * cumulant),
        }
    }

    /// The moments of the statistic less its mean.
    #[must_use]
    pub fn centered(self) -> Self {
        Self { mean: 0.0, ..self }
    }

    /// The mean.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The variance.
    pub fn variance(&self) -> f64 {
        self.variance
    }

    /// The skewness; 0 if there is no variance.
    pub fn skewness(&self) -> f64 {
        if self.variance > 0.0 { self.third / self.variance / self.variance.sqrt() } else { 0.0 }
    }

    /// The excess kurtosis, if the fourth moment is known; 0 if there is no variance.
    pub fn excess_kurtosis(&self) -> Option<f64> {
        self.fourth_cumulant.map(
            |cumulant| {
                if self.variance > 0.0 { cumulant / self.variance / self.variance } else { 0.0 }
            },
        )
    }

    /// `value` in standard deviations from the mean; NaN if there is no variance.
    pub fn z(&self, value: f64) -> f64 {
        if self.variance > 0.0 { (value - self.mean) / self.variance.sqrt() } else { f64::NAN }
    }
}

impl Add for Moments {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            mean: self.mean + other.mean,
            variance: self.variance + other.variance,
            third: self.third + other.third,
            fourth_cumulant: self.fourth_cumulant.zip(other.fourth_cumulant).map(|(a, b)| a + b),
        }
    }
}

impl Sum for Moments {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::new(0.0, 0.0, 0.0).with_fourth(0.0), Add::add)
    }
}

/// `sum` / (n (n − 1) … (n − `factors` + 1)). With fewer than that many objects the sum is empty, and this is 0.
pub(crate) fn over_falling(sum: f64, n: f64, factors: u8) -> f64 {
    if n < f64::from(factors) { 0.0 } else { (0..factors).fold(sum, |quotient, k| quotient / (n - f64::from(k))) }
}
