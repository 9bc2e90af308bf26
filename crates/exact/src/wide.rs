//! Floating point with an exponent that does not run out.

use std::cmp::Ordering;
use std::f64::consts::LN_2;
use std::ops::{Add, Div, Mul};

use num_bigint::BigUint;
use num_traits::ToPrimitive;
use permstat_core::Probability;

const EXPONENT_BITS: u64 = 0x7ff << 52;
const BIAS: i64 = 1023;

/// A non-negative number with the precision of `f64` and a 64-bit exponent, for weights beyond 1e308.
///
/// ```
/// use permstat_exact::Wide;
///
/// let factorial = (1..=1000).fold(Wide::ONE, |product, k| product * Wide::new(f64::from(k)));
/// assert!((factorial.ln() - 5912.128178488).abs() < 1e-8);
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Wide {
    /// In [1, 2), or 0 with the exponent of `ZERO`.
    mantissa: f64,
    exponent: i64,
}

impl Wide {
    /// Zero.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: i64::MIN / 4 };
    /// One.
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0 };

    /// From a double. Anything below the smallest normal one, or NaN, gives 0.
    #[inline]
    pub fn new(value: f64) -> Self {
        Self::normalized(value, 0)
    }

    /// From a natural logarithm.
    pub fn from_ln(ln: f64) -> Self {
        let exponent = (ln / LN_2).floor();
        Self::normalized((ln - exponent * LN_2).exp(), exponent.clamp(-1e18, 1e18) as i64)
    }

    /// The natural logarithm.
    pub fn ln(self) -> f64 {
        self.mantissa.ln() + self.exponent as f64 * LN_2
    }

    /// The nearest double, which may be 0 or infinite.
    pub fn to_f64(self) -> f64 {
        let exponent = self.exponent.clamp(-2000, 2000);
        self.mantissa * power_of_two(exponent / 2) * power_of_two(exponent - exponent / 2)
    }

    /// The probability of a weight of this size, out of `total`.
    pub fn out_of(self, total: Self) -> Probability {
        let ratio = self / total;
        if ratio.exponent > -1000 { Probability::new(ratio.to_f64()) } else { Probability::from_ln(ratio.ln()) }
    }

    #[inline]
    fn normalized(value: f64, exponent: i64) -> Self {
        if value >= f64::MIN_POSITIVE {
            let bits = value.to_bits();
            let mantissa = f64::from_bits(bits & !EXPONENT_BITS | 1f64.to_bits());
            Self { mantissa, exponent: exponent.saturating_add((bits >> 52) as i64 - BIAS) }
        } else {
            Self::ZERO
        }
    }
}

#[inline]
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + BIAS) as u64) << 52)
}

impl From<&BigUint> for Wide {
    fn from(number: &BigUint) -> Self {
        let excess = number.bits().saturating_sub(128);
        Self::normalized((number >> excess).to_f64().unwrap_or_default(), excess as i64)
    }
}

impl Add for Wide {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let gap = small.exponent.saturating_sub(large.exponent).max(-1000);
        Self::normalized(large.mantissa + small.mantissa * power_of_two(gap), large.exponent)
    }
}

impl Mul for Wide {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::normalized(self.mantissa * other.mantissa, self.exponent.saturating_add(other.exponent))
    }
}

impl Div for Wide {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        Self::normalized(self.mantissa / other.mantissa, self.exponent.saturating_sub(other.exponent))
    }
}

impl PartialOrd for Wide {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.exponent, self.mantissa).partial_cmp(&(other.exponent, other.mantissa))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_as_doubles_do() {
        let samples = [0.0, 1.0, 0.1, 3.7e80, 2.5e-90, 12345.678];
        for (a, b) in samples.iter().flat_map(|&a| samples.map(|b| (a, b))) {
            assert_eq!((Wide::new(a) + Wide::new(b)).to_f64(), a + b);
            assert_eq!((Wide::new(a) * Wide::new(b)).to_f64(), a * b);
            assert_eq!(Wide::new(a).partial_cmp(&Wide::new(b)), a.partial_cmp(&b));
        }
    }

    #[test]
    fn a_tiny_share_keeps_its_logarithm() {
        let total = Wide::from(&(BigUint::from(1u8) << 5000));
        assert!((Wide::ONE.out_of(total).ln() + 5000.0 * LN_2).abs() < 1e-9);
        assert!(Wide::ZERO.out_of(total).is_zero());
        assert_eq!(Wide::from_ln(f64::NEG_INFINITY), Wide::ZERO);
    }
}
