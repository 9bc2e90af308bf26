//! Arithmetic on numbers as they were written, so that it neither makes nor breaks ties.
//!
//! An `f64` stands for the shortest decimal that reads back as it. Each function computes its result on those
//! decimals exactly, and rounds once at the end.
//!
//! ```
//! use permstat_core::decimal;
//!
//! assert_ne!(0.3 - 0.1, 0.4 - 0.2);
//! assert_eq!(decimal::difference(0.3, 0.1), decimal::difference(0.4, 0.2));
//! ```

/// The powers of ten that an `f64` holds exactly.
pub(crate) const POWERS_OF_TEN: [f64; 23] = {
    let mut powers = [1.0; 23];
    let mut k = 1;
    while k < powers.len() {
        powers[k] = powers[k - 1] * 10.0;
        k += 1;
    }
    powers
};

/// Distinct decimals with digits below this never round to the same `f64`.
const UNAMBIGUOUS: f64 = 1e15;

/// The digits of `value`, if it is a short decimal with at most this many `places`.
#[inline]
pub(crate) fn digits_at(value: f64, places: usize) -> Option<i64> {
    let shifted = value * POWERS_OF_TEN[places];
    let digits = (shifted + 0.5f64.copysign(shifted)) as i64;
    (shifted.abs() < UNAMBIGUOUS && digits as f64 / POWERS_OF_TEN[places] == value).then_some(digits)
}

/// The number `digits` × 10^`exponent`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// The shortest decimal that reads back as `value`, or `None` for NaN and infinity.
    pub fn new(value: f64) -> Option<Self> {
        let short = (0..POWERS_OF_TEN.len()).find_map(|places| Some((digits_at(value, places)?, places)));
        if let Some((digits, places)) = short {
            return Some(Self { digits: digits.into(), exponent: -(places as i32) });
        }
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e')?;
        let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        Some(Self {
            digits: mantissa.replace('.', "").parse().ok()?,
            exponent: exponent.parse::<i32>().ok()? - places as i32,
        })
    }

    pub(crate) fn from_parts(digits: i128, exponent: i32) -> Self {
        Self { digits, exponent }
    }

    /// The digits, with the sign.
    pub fn digits(self) -> i128 {
        self.digits
    }

    /// The power of ten by which the digits are multiplied.
    pub fn exponent(self) -> i32 {
        self.exponent
    }

    /// The nearest `f64`.
    pub fn to_f64(self) -> f64 {
        match POWERS_OF_TEN.get(self.exponent.unsigned_abs() as usize) {
            Some(power) if self.digits.unsigned_abs() < 1 << 53 => {
                let digits = self.digits as i64 as f64;
                if self.exponent < 0 { digits / power } else { digits * power }
            }
            _ => format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN),
        }
    }

    /// The digits when the number is written with a lower `exponent`, if they fit.
    pub(crate) fn digits_for(self, exponent: i32) -> Option<i128> {
        if self.digits == 0 {
            return Some(0);
        }
        self.digits.checked_mul(10i128.checked_pow(u32::try_from(self.exponent - exponent).ok()?)?)
    }

    fn plus(self, other: Self) -> Option<Self> {
        let exponent = self.exponent.min(other.exponent);
        Some(Self { digits: self.digits_for(exponent)?.checked_add(other.digits_for(exponent)?)?, exponent })
    }

    fn halved(self) -> Option<Self> {
        Some(Self { digits: self.digits.checked_mul(5)?, exponent: self.exponent - 1 })
    }
}

fn exact_sum(terms: &[f64]) -> Option<Decimal> {
    terms.iter().try_fold(Decimal::from_parts(0, 0), |total, &term| total.plus(Decimal::new(term)?))
}

/// The sum of `terms`. Terms that span more than 38 digits are added in floating point.
pub fn sum(terms: &[f64]) -> f64 {
    exact_sum(terms).map_or_else(|| terms.iter().sum(), Decimal::to_f64)
}

/// `a − b`.
pub fn difference(a: f64, b: f64) -> f64 {
    sum(&[a, -b])
}

/// `(a + b) / 2`.
pub fn midpoint(a: f64, b: f64) -> f64 {
    exact_sum(&[a, b]).and_then(Decimal::halved).map_or_else(|| a.midpoint(b), Decimal::to_f64)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn rounds_once() {
        assert_eq!(sum(&[0.1, 0.2]), 0.3);
        assert_eq!(midpoint(0.1, 0.2), 0.15);
        assert_eq!(difference(1_000_000_000.3, 1e9), 0.3);
        assert_eq!(difference(3e-40, 1e-40), 2e-40);
        assert_eq!(sum(&[1e300, 1e-300]), 1e300);
    }

    proptest! {
        #[test]
        fn reads_back(value in any::<f64>()) {
            prop_assert_eq!(Decimal::new(value).map(Decimal::to_f64), value.is_finite().then_some(value));
        }
    }
}
