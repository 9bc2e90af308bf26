//! Numbers of other types as the `f64` that the procedures take.

use crate::decimal::{self, Decimal};
use crate::{Error, Result};

mod sealed {
    pub trait Sealed: Copy + std::fmt::Display {
        /// The `f64` that is written with the same digits, if there is one.
        fn with_same_digits(self) -> Option<f64>;
    }
}

/// A type that [`decimals`] takes: `f32`, `f64`, any integer, or a reference to one.
pub trait Number: sealed::Sealed {}

/// Any numbers as `f64`, each with the digits that it prints with.
///
/// Ties are decided on decimals, so `f64::from(0.1f32)`, which is 0.10000000149011612, can change an exact p-value.
/// Here `0.1f32` becomes 0.1. NaN and the infinities stay as they are.
///
/// # Errors
/// An integer has more digits than an `f64` holds, so that it could tie with its neighbours.
///
/// ```
/// use permstat_core::decimals;
///
/// assert_eq!(decimals(&[0.1f32, 2.7])?, [0.1, 2.7]);
/// assert_eq!(decimals((1..4u64).map(|k| k * k))?, [1.0, 4.0, 9.0]);
/// assert!(decimals([1_700_000_000_000_000_001i64]).is_err());
/// # Ok::<(), permstat_core::Error>(())
/// ```
pub fn decimals(numbers: impl IntoIterator<Item = impl Number>) -> Result<Vec<f64>> {
    let numbers = numbers.into_iter().zip(1usize..);
    numbers
        .map(|(number, place)| {
            number.with_same_digits().ok_or_else(|| {
                Error::data(format!(
                    "observation {place} is {number}, which has more digits than an f64 holds; subtract a common \
                     origin, or take a coarser unit"
                ))
            })
        })
        .collect()
}

impl<T: Number> Number for &T {}

impl<T: Number> sealed::Sealed for &T {
    fn with_same_digits(self) -> Option<f64> {
        (*self).with_same_digits()
    }
}

impl Number for f64 {}

impl sealed::Sealed for f64 {
    fn with_same_digits(self) -> Option<f64> {
        Some(self)
    }
}

impl Number for f32 {}

impl sealed::Sealed for f32 {
    fn with_same_digits(self) -> Option<f64> {
        Some(decimal::widened(self))
    }
}

macro_rules! integers {
    ($($type:ty)*) => {$(
        impl Number for $type {}

        impl sealed::Sealed for $type {
            fn with_same_digits(self) -> Option<f64> {
                i128::try_from(self).ok().and_then(whole)
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

fn whole(integer: i128) -> Option<f64> {
    if integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS {
        return Some(integer as i64 as f64);
    }
    // A larger one is kept only if it is round, as 10¹⁸ is.
    let value = integer as f64;
    (Decimal::new(value)?.digits_for(0)? == integer).then_some(value)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn an_integer_keeps_every_digit_or_is_refused() {
        assert_eq!(decimals([1u64 << 53, 10u64.pow(18)]), Ok(vec![9_007_199_254_740_992.0, 1e18]));
        assert!(decimals([0, (1u64 << 53) + 1]).unwrap_err().to_string().starts_with("observation 2 is 900"));
        assert!(decimals([u128::MAX]).is_err());
    }

    #[test]
    fn what_is_not_finite_stays() {
        let values = decimals([f32::NEG_INFINITY, f32::NAN]).unwrap();
        assert!(values[0] == f64::NEG_INFINITY && values[1].is_nan());
    }

    proptest! {
        #[test]
        fn a_single_prints_as_before(value in any::<f32>(), whole in any::<i32>()) {
            for value in [value, whole as f32, (whole >> 8) as f32] {
                prop_assert_eq!(format!("{:e}", decimals([value]).unwrap()[0]), format!("{value:e}"));
            }
        }
    }
}
