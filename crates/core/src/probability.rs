//! A probability that keeps its logarithm.

use std::cmp::Ordering;
use std::f64::consts::LN_10;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul};

/// A probability together with its logarithm, which stays accurate where the value itself underflows.
///
/// Arithmetic is capped at 1. A NaN becomes 1, the one value that cannot be a false discovery.
///
/// ```
/// use permstat_core::Probability;
///
/// let tiny = Probability::from_ln(-2000.0);
/// assert!(tiny.value() > 0.0);
/// assert_eq!((tiny + tiny).to_string(), "5.153e-869");
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(try_from = "Unchecked"))]
pub struct Probability {
    value: f64,
    #[cfg_attr(feature = "serde", serde(with = "crate::stored"))]
    ln: f64,
}

impl Probability {
    /// An impossible event.
    pub const ZERO: Self = Self { value: 0.0, ln: f64::NEG_INFINITY };
    /// A certain event.
    pub const ONE: Self = Self { value: 1.0, ln: 0.0 };

    /// From a value, which is brought into [0, 1].
    pub fn new(value: f64) -> Self {
        if value <= 0.0 {
            Self::ZERO
        } else if value < 1.0 {
            Self { value, ln: value.ln() }
        } else {
            Self::ONE
        }
    }

    /// From a natural logarithm.
    pub fn from_ln(ln: f64) -> Self {
        if ln < 0.0 { Self { value: ln.exp(), ln } } else { Self::ONE }
    }

    /// The value. A positive probability below the range of `f64` gives [`f64::MIN_POSITIVE`], never 0.
    pub fn value(self) -> f64 {
        if self.is_zero() { 0.0 } else { self.value.max(f64::MIN_POSITIVE) }
    }

    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        self.ln
    }

    /// The logarithm to base 10.
    pub fn log10(self) -> f64 {
        if self.underflows() { self.ln / LN_10 } else { self.value.log10() }
    }

    /// Whether the event is impossible.
    pub fn is_zero(self) -> bool {
        self.ln == f64::NEG_INFINITY
    }

    /// One minus this. It loses the digits of a small result, so sum a small tail directly.
    #[must_use]
    pub fn complement(self) -> Self {
        if self.value < 0.5 {
            Self { value: 1.0 - self.value, ln: (-self.value).ln_1p() }
        } else {
            Self::new(-self.ln.exp_m1())
        }
    }

    /// This times a non-negative `factor`.
    #[must_use]
    pub fn times(self, factor: f64) -> Self {
        let product = self.value * factor;
        if self.underflows() || product < f64::MIN_POSITIVE {
            Self::from_ln(self.ln + factor.ln())
        } else {
            Self::new(product)
        }
    }

    /// The smaller of two probabilities.
    #[must_use]
    pub fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }

    /// The larger of two probabilities.
    #[must_use]
    pub fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }

    fn underflows(self) -> bool {
        self.value < f64::MIN_POSITIVE
    }
}

/// The [`value`](Probability::value).
impl From<Probability> for f64 {
    fn from(probability: Probability) -> Self {
        probability.value()
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    value: f64,
    #[serde(with = "crate::stored")]
    ln: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Probability {
    type Error = String;

    fn try_from(Unchecked { value, ln }: Unchecked) -> Result<Self, String> {
        let agree = (ln.exp() - value).abs() <= crate::Tolerance::COARSE.of(value) + f64::MIN_POSITIVE;
        if (0.0..=1.0).contains(&value) && ln <= 0.0 && agree {
            Ok(Self { value, ln })
        } else {
            Err(format!("{value} is not a probability with the logarithm {ln}"))
        }
    }
}

impl PartialOrd for Probability {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.value, self.ln).partial_cmp(&(other.value, other.ln))
    }
}

impl Add for Probability {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let small = self.min(other);
        let large = self.max(other);
        if small.is_zero() {
            large
        } else if small.underflows() {
            Self::from_ln(large.ln + (small.ln - large.ln).exp().ln_1p())
        } else {
            Self::new(large.value + small.value)
        }
    }
}

impl Mul for Probability {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = self.value * other.value;
        if product < f64::MIN_POSITIVE { Self::from_ln(self.ln + other.ln) } else { Self::new(product) }
    }
}

impl Sum for Probability {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

/// Four significant digits, in scientific notation below 0.0001.
impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_zero() || self.value == 1.0 {
            return f.pad(&self.value.to_string());
        }
        let mut exponent = self.log10().floor();
        let mut mantissa = 10f64.powf(self.log10() - exponent);
        if mantissa >= 9.9995 {
            (mantissa, exponent) = (1.0, exponent + 1.0);
        }
        if exponent >= -4.0 {
            f.pad(&format!("{:.*}", (3.0 - exponent) as usize, self.value))
        } else {
            f.pad(&format!("{mantissa:.3}e{exponent}"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stays_a_probability() {
        assert_eq!(Probability::new(f64::NAN), Probability::ONE);
        assert_eq!(Probability::new(0.7).times(2.0), Probability::ONE);
        assert_eq!(Probability::ZERO + Probability::ZERO, Probability::ZERO);
        assert_eq!(Probability::ONE.complement(), Probability::ZERO);
    }

    #[test]
    fn arithmetic_survives_underflow() {
        let tiny = Probability::new(1e-200) * Probability::new(1e-200);
        assert!((tiny.log10() + 400.0).abs() < 1e-12);
        assert!((tiny.times(1e300).value() / 1e-100 - 1.0).abs() < 1e-12);
        assert!(tiny < tiny + tiny);
    }

    #[test]
    fn prints_four_digits() {
        let printed = [0.05, 0.99999, 0.00012345678, 9.99999e-6, 1.0].map(|p| Probability::new(p).to_string());
        assert_eq!(printed, ["0.05000", "1.000", "0.0001235", "1.000e-5", "1"]);
    }
}
