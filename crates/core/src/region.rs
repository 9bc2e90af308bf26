//! The extreme values of an integer statistic.

use crate::{Error, Result, Tail, TwoSided};

/// The point from which a two-sided distance is measured, held just precisely enough to reflect an integer in it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Center {
    twice_floor: i128,
    twice_ceil: i128,
}

impl Center {
    /// The centre of a statistic with mean zero.
    pub const ZERO: Self = Self { twice_floor: 0, twice_ceil: 0 };

    /// The centre at `numerator / denominator`. A denominator of 0 is taken as 1.
    pub fn ratio(numerator: i128, denominator: u64) -> Self {
        let denominator = i128::from(denominator.max(1));
        let whole = numerator.div_euclid(denominator);
        let twice_rest = 2 * numerator.rem_euclid(denominator);
        Self::from_twice(
            whole.saturating_mul(2).saturating_add(twice_rest / denominator),
            twice_rest % denominator == 0,
        )
    }

    /// The centre c with ⌊2c⌋ = `floor`, where `is_whole` tells whether 2c is an integer.
    pub fn from_twice(floor: i128, is_whole: bool) -> Self {
        Self { twice_floor: floor, twice_ceil: floor.saturating_add(i128::from(!is_whole)) }
    }
}

/// The integers up to one bound, or from another upwards, or both. The two parts never overlap.
///
/// ```
/// use permstat_core::{Center, Region};
///
/// // At least as far from 10/3 as 5 is.
/// let region = Region::beyond(5, Center::ratio(10, 3));
/// assert_eq!((region.lower_bound(), region.upper_bound()), (Some(1), Some(5)));
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Region {
    at_most: Option<i128>,
    at_least: Option<i128>,
}

impl Region {
    /// The values that are at least as extreme as `observed`.
    ///
    /// # Errors
    /// The doubled and likelihood rules are not defined by bounds on the statistic.
    pub fn new(tail: Tail, observed: i128, center: Center) -> Result<Self> {
        match tail {
            Tail::Upper => Ok(Self::at_least(observed)),
            Tail::Lower => Ok(Self::at_most(observed)),
            Tail::Both(TwoSided::Distance) => Ok(Self::beyond(observed, center)),
            Tail::Both(rule) => {
                Err(Error::setting("two-sided", format!("{} is not offered by this method", rule.name())))
            }
        }
    }

    /// The upper tail from `bound`.
    pub fn at_least(bound: i128) -> Self {
        Self { at_most: None, at_least: Some(bound) }
    }

    /// The lower tail up to `bound`.
    pub fn at_most(bound: i128) -> Self {
        Self { at_most: Some(bound), at_least: None }
    }

    /// The values up to `low` and from `high`; all values if these meet.
    pub fn outside(low: i128, high: i128) -> Self {
        Self { at_most: Some(low.min(high.saturating_sub(1))), at_least: Some(high) }
    }

    /// The values at least as far from `center` as `observed` is.
    pub fn beyond(observed: i128, center: Center) -> Self {
        if observed.saturating_mul(2) >= center.twice_ceil {
            Self::outside(center.twice_floor.saturating_sub(observed), observed)
        } else {
            Self::outside(observed, center.twice_ceil.saturating_sub(observed))
        }
    }

    /// Also takes in the values that miss by up to `slack`, for a statistic on rounded scores.
    #[must_use]
    pub fn widened(self, slack: i128) -> Self {
        let at_most = self.at_most.map(|bound| bound.saturating_add(slack));
        let at_least = self.at_least.map(|bound| bound.saturating_sub(slack));
        match (at_most, at_least) {
            (Some(low), Some(high)) => Self::outside(low, high),
            _ => Self { at_most, at_least },
        }
    }

    /// The largest value of the lower part.
    pub fn lower_bound(&self) -> Option<i128> {
        self.at_most
    }

    /// The smallest value of the upper part.
    pub fn upper_bound(&self) -> Option<i128> {
        self.at_least
    }

    /// Whether `value` is extreme.
    #[inline]
    pub fn contains(&self, value: i128) -> bool {
        self.at_most.is_some_and(|bound| value <= bound) | self.at_least.is_some_and(|bound| value >= bound)
    }

    /// Whether every value is extreme, so that the p-value is 1.
    pub fn is_everything(&self) -> bool {
        matches!((self.at_most, self.at_least), (Some(low), Some(high)) if low + 1 >= high)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn beyond_is_the_distance_rule(observed in -20i128..20, numerator in -60i128..60, denominator in 1u64..7) {
            let region = Region::beyond(observed, Center::ratio(numerator, denominator));
            let distance = |value: i128| (value * i128::from(denominator) - numerator).abs();
            for value in -150..150 {
                prop_assert_eq!(region.contains(value), distance(value) >= distance(observed));
            }
            prop_assert!(region.lower_bound() < region.upper_bound());
        }
    }
}
