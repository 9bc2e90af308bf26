//! Measurements as integers on a common scale.

use crate::decimal::{Decimal, POWERS_OF_TEN, digits_at};
use crate::{Result, check};

/// The absolute values of the integers add up to less than 2 to this power.
const TOTAL_BITS: u32 = 61;

/// Rounded values keep this many bits: few enough that the error of computing a score stays below one step.
const ROUNDED_BITS: u32 = 46;

/// Measurements as integers on a common scale, so that their sums tie exactly when those of the data do.
///
/// The absolute values add up to less than 2⁶¹: any sum of them fits an `i64`, and the product of two sums an
/// `i128`. Decimals that cannot be held so are rounded to 46 bits (fewer above 32,768 values), and then sums
/// within [`slack`](Self::slack) of each other count as tied.
///
/// ```
/// use permstat_core::Scaled;
///
/// let scaled = Scaled::new(&[1.5, -0.25, 3.0])?;
/// assert_eq!(scaled.integers(), [150, -25, 300]);
/// assert_eq!(scaled.unscale(125), 1.25);
/// assert_eq!(scaled.slack(), 0);
/// # Ok::<(), permstat_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Scaled {
    integers: Vec<i64>,
    step: Step,
    origin: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Step {
    PowerOfTen(i32),
    /// `half_range` / `steps`, kept apart because the quotient can underflow.
    Rounded {
        half_range: f64,
        steps: f64,
    },
}

impl Scaled {
    /// Scales `values`, keeping 0 at 0.
    ///
    /// # Errors
    /// A value is NaN or infinite.
    pub fn new(values: &[f64]) -> Result<Self> {
        check::finite("the data", values)?;
        Ok(Self::exactly(values, None).unwrap_or_else(|| Self::round(values, 0.0)))
    }

    /// Scales `values` less their lower median, for a statistic that a common shift does not affect.
    ///
    /// # Errors
    /// A value is NaN or infinite.
    pub fn shifted(values: &[f64]) -> Result<Self> {
        check::finite("the data", values)?;
        let Some(last) = values.len().checked_sub(1) else { return Self::new(values) };
        let origin = *values.to_vec().select_nth_unstable_by(last / 2, f64::total_cmp).1;
        Ok(Self::exactly(values, Some(origin)).unwrap_or_else(|| Self::round(values, origin)))
    }

    /// Rounds computed scores, such as roots or normal quantiles, whose last digits carry no meaning.
    ///
    /// # Errors
    /// A value is NaN or infinite.
    pub fn rounded(values: &[f64]) -> Result<Self> {
        check::finite("the scores", values)?;
        Ok(Self::round(values, 0.0))
    }

    /// Takes scores that are integers already, such as doubled ranks.
    pub fn from_integers(integers: Vec<i64>) -> Self {
        if fits(integers.iter().map(|&integer| integer.into())) {
            return Self { integers, step: Step::PowerOfTen(0), origin: 0.0 };
        }
        Self::round(&integers.iter().map(|&integer| integer as f64).collect::<Vec<_>>(), 0.0)
    }

    /// The integers, in the order of the values.
    pub fn integers(&self) -> &[i64] {
        &self.integers
    }

    /// The value for which the integer 0 stands.
    pub fn origin(&self) -> f64 {
        self.origin
    }

    /// One step, in the units of the data.
    pub fn unit(&self) -> f64 {
        self.unscale(1)
    }

    /// A number of `steps`, such as a difference of the integers, in the units of the data.
    pub fn unscale(&self, steps: i128) -> f64 {
        match self.step {
            Step::PowerOfTen(exponent) => Decimal::from_parts(steps, exponent).to_f64(),
            Step::Rounded { half_range, steps: all } => steps as f64 / all * half_range * 2.0,
        }
    }

    /// Whether the integers stand for the values without rounding.
    pub fn is_exact(&self) -> bool {
        matches!(self.step, Step::PowerOfTen(_))
    }

    /// How far two sums of the integers, with weights in [−1, 1], can differ by rounding alone.
    pub fn slack(&self) -> i64 {
        if self.is_exact() { 0 } else { 2 * self.integers.len() as i64 }
    }

    fn exactly(values: &[f64], origin: Option<f64>) -> Option<Self> {
        let origin = origin.unwrap_or(0.0);
        let (integers, exponent) = short_decimals(values, origin).or_else(|| any_decimals(values, origin))?;
        fits(integers.iter().map(|&integer| integer.into())).then_some(Self {
            integers,
            step: Step::PowerOfTen(exponent),
            origin,
        })
    }

    fn round(values: &[f64], origin: f64) -> Self {
        // Halving first keeps the difference of two huge values finite.
        let half_offset = |value: f64| value / 2.0 - origin / 2.0;
        let half_range = values.iter().fold(f64::MIN_POSITIVE, |range, &value| range.max(half_offset(value).abs()));
        let bits = ROUNDED_BITS.min((TOTAL_BITS - 1).saturating_sub(values.len().max(1).ilog2()));
        let steps = (1u64 << bits) as f64;
        let integers = values.iter().map(|&value| (half_offset(value) / half_range * steps).round() as i64).collect();
        Self { integers, step: Step::Rounded { half_range, steps }, origin }
    }
}

fn fits(integers: impl Iterator<Item = i128>) -> bool {
    integers.map(i128::unsigned_abs).sum::<u128>() < 1 << TOTAL_BITS
}

/// The usual case, which needs no printing: up to 15 digits on the common scale.
fn short_decimals(values: &[f64], origin: f64) -> Option<(Vec<i64>, i32)> {
    let mut places = 0;
    for &value in values {
        places = (places..POWERS_OF_TEN.len()).find(|&places| digits_at(value, places).is_some())?;
    }
    let origin = digits_at(origin, places)?;
    let integers = values.iter().map(|&value| Some(digits_at(value, places)? - origin)).collect::<Option<_>>()?;
    Some((integers, -(places as i32)))
}

fn any_decimals(values: &[f64], origin: f64) -> Option<(Vec<i64>, i32)> {
    let mut exponent = i32::MAX;
    let mut decimals = Vec::with_capacity(values.len());
    let origin = Decimal::new(origin)?;
    let integer = |decimal: Decimal, exponent| {
        i64::try_from(decimal.digits_for(exponent)?.checked_sub(origin.digits_for(exponent)?)?).ok()
    };
    let mut total = 0u128;
    for &value in values {
        let decimal = Decimal::new(value)?;
        if decimal.digits() != 0 {
            exponent = exponent.min(decimal.exponent());
        }
        // A later value can only lower the exponent, so a total that overflows now will not recover.
        if exponent <= origin.exponent() || origin.digits() == 0 {
            total += u128::from(integer(decimal, exponent)?.unsigned_abs());
            if total >= 1 << TOTAL_BITS {
                return None;
            }
        }
        decimals.push(decimal);
    }
    Some((decimals.into_iter().map(|decimal| integer(decimal, exponent)).collect::<Option<_>>()?, exponent))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn extreme_decimals_stay_exact() {
        assert_eq!(Scaled::new(&[1e-300, 0.0, 2.5e-299]).unwrap().integers(), [1, 0, 25]);
        assert_eq!(Scaled::new(&[1e300, 3e300]).unwrap().integers(), [1, 3]);
        assert_eq!(Scaled::shifted(&[1e9 + 0.25, 1e9, 1e9 + 1.0]).unwrap().integers(), [0, -25, 75]);
    }

    #[test]
    fn rounded_sums_tie_within_the_slack() {
        let root = 2f64.sqrt();
        let scaled = Scaled::rounded(&[root, 2.0 * root, 3.0 * root, 7.0]).unwrap();
        let steps = scaled.integers();
        assert!((steps[0] + steps[1] - steps[2]).abs() <= scaled.slack());
        assert_eq!(scaled.unscale(steps[3].into()), 7.0);
    }

    proptest! {
        #[test]
        fn any_finite_values_fit_and_keep_their_order(values in prop::collection::vec(any::<f64>(), 0..40)) {
            for scaled in [Scaled::new(&values).unwrap(), Scaled::shifted(&values).unwrap()] {
                let integers = scaled.integers();
                prop_assert!(fits(integers.iter().map(|&integer| integer.into())));
                for (pair, steps) in values.windows(2).zip(integers.windows(2)) {
                    prop_assert!(pair[0] > pair[1] || steps[0] <= steps[1]);
                }
            }
        }
    }
}
