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

use std::fmt;
use std::io::Write;

/// The characters of a decimal: 39 digits and 10 of the exponent, with their signs and the `e`.
const LONGEST: usize = 52;

/// The highest power of five that fits 63 bits.
const MOST_FIFTHS: i32 = 27;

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
        // A value that is short at some places is so at all further ones that are unambiguous. Trying the last of
        // those early spares a long value the rest.
        let most = POWERS_OF_TEN.partition_point(|power| value.abs() * power < UNAMBIGUOUS);
        let short_at = |places: usize| Some((digits_at(value, places)?, places));
        if let Some((digits, places)) =
            most.checked_sub(1).and_then(short_at).and_then(|_| (0..most).find_map(short_at))
        {
            return Some(Self { digits: digits.into(), exponent: -(places as i32) });
        }
        // With `most` places the value has 16 digits, and 17 always suffice. Beyond these sizes it has to be printed.
        if (1..POWERS_OF_TEN.len()).contains(&most)
            && let Some(long) = Self::long(value, most as u32)
        {
            return Some(long);
        }
        let mut buffer = [0; LONGEST];
        let (mantissa, exponent) = written(&mut buffer, format_args!("{:e}", value.abs()))?.split_once('e')?;
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).map(|digit| i64::from(digit - b'0'));
        let (size, count) = digits.fold((0, 0), |(size, count), digit| (10 * size + digit, count + 1));
        Some(Self {
            digits: if value < 0.0 { -size } else { size }.into(),
            exponent: exponent.parse::<i32>().ok()? - (count - 1),
        })
    }

    /// The nearest decimal with so many `places` if it reads back as `value`, or else that with one more. It is `None`
    /// in the rare cases that need a rule for ties, and at a power of two, whose neighbours are not equally far.
    fn long(value: f64, places: u32) -> Option<Self> {
        const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
        /// The stored exponent of a number whose last bit is worth 1.
        const UNIT_EXPONENT: u32 = 1023 + FRACTION_BITS;

        let bits = value.abs().to_bits();
        let fraction = Some(bits & ((1 << FRACTION_BITS) - 1)).filter(|&fraction| fraction > 0)?;
        for places in [places, places + 1] {
            // The value times 10^places is `scaled` over 2^`shift`. Its neighbours are `gap` from it, on that scale.
            let gap = u128::from(5u64.pow(places));
            let scaled = u128::from(fraction | 1 << FRACTION_BITS) * gap;
            let shift = UNIT_EXPONENT.checked_sub((bits >> FRACTION_BITS) as u32 + places)?;
            let digits = (2 * scaled + (1 << shift)) >> (shift + 1);
            let twice_error = 2 * (digits << shift).abs_diff(scaled);
            if twice_error == gap || twice_error == 1 << shift {
                return None;
            } else if twice_error < gap {
                let digits = if value < 0.0 { -(digits as i128) } else { digits as i128 };
                return Some(Self { digits, exponent: -(places as i32) });
            }
        }
        None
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
            _ if (-MOST_FIFTHS..0).contains(&self.exponent) => self.quotient(),
            _ => {
                let mut buffer = [0; LONGEST];
                let text = written(&mut buffer, format_args!("{}e{}", self.digits, self.exponent));
                text.and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
            }
        }
    }

    /// The digits over a power of ten, rounded once. Such a power is one of five, and one of two that costs nothing.
    fn quotient(self) -> f64 {
        let size = self.digits.unsigned_abs().max(1);
        let shift = size.leading_zeros() as i32;
        let divisor = u128::from(5u64.pow(self.exponent.unsigned_abs()));
        let quotient = (size << shift) / divisor;
        // The quotient has over 64 bits, so its last can stand for the remainder without moving the rounding.
        let is_inexact = quotient * divisor != size << shift;
        self.digits.signum() as f64 * (quotient | u128::from(is_inexact)) as f64 * 2f64.powi(self.exponent - shift)
    }

    /// The digits when the number is written with a lower `exponent`, if they fit.
    pub(crate) fn digits_for(self, exponent: i32) -> Option<i128> {
        if self.digits == 0 || exponent == self.exponent {
            return Some(self.digits);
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

/// `text` in a `buffer`, which saves an allocation for each of a million values.
fn written<'a>(buffer: &'a mut [u8; LONGEST], text: fmt::Arguments) -> Option<&'a str> {
    let mut rest = &mut buffer[..];
    rest.write_fmt(text).ok()?;
    let length = LONGEST - rest.len();
    str::from_utf8(&buffer[..length]).ok()
}

/// The `f64` that is written with the digits of `single`.
pub fn widened(single: f32) -> f64 {
    // Small whole numbers are exact in both types, and need no printing.
    if single.abs() <= (1 << f32::MANTISSA_DIGITS) as f32 && single == single as i32 as f32 {
        return single.into();
    }
    let mut buffer = [0; LONGEST];
    written(&mut buffer, format_args!("{single:e}")).and_then(|text| text.parse().ok()).unwrap_or(single.into())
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

    #[test]
    fn long_values_have_the_digits_that_they_print_with() {
        let mut state = 1u64;
        for _ in 0..200_000 {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            // From 2⁻³² to 2⁶⁴, and with some low bits cleared, which brings ties.
            let exponent = 991 + (state >> 20) % 96;
            let value = f64::from_bits(exponent << 52 | state.rotate_left(21) >> 12 & u64::MAX << (state >> 59));
            let printed = format!("{value:e}").replace('.', "");
            let digits = Decimal::new(-value).unwrap().digits.to_string();
            assert_eq!(digits[1..].trim_end_matches('0'), printed.split('e').next().unwrap(), "{value:e}");
        }
    }

    proptest! {
        #[test]
        fn reads_back(value in any::<f64>()) {
            prop_assert_eq!(Decimal::new(value).map(Decimal::to_f64), value.is_finite().then_some(value));
        }

        #[test]
        fn rounds_as_the_text_does(digits in any::<i128>(), cut in 0u32..127, exponent in -30i32..3) {
            let digits = digits >> cut;
            let parsed: f64 = format!("{digits}e{exponent}").parse().unwrap();
            prop_assert_eq!(Decimal::from_parts(digits, exponent).to_f64(), parsed);
        }

        #[test]
        fn has_the_shortest_digits(digits in any::<i64>(), cut in 0u32..19, exponent in -30i32..10) {
            let value: f64 = format!("{}e{exponent}", digits / 10i64.pow(cut)).parse().unwrap();
            let significant = |text: &str| text.replace(['-', '.'], "").trim_matches('0').to_owned();
            let shortest = format!("{value:e}");
            let found = Decimal::new(value).unwrap();
            prop_assert_eq!(significant(&found.digits.to_string()), significant(shortest.split('e').next().unwrap()));
            prop_assert_eq!(found.to_f64(), value);
        }
    }
}
