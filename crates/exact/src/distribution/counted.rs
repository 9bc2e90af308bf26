//! The whole null distribution of a statistic, in exact counts.

use num_bigint::BigUint;
use num_traits::Zero;
use permstat_core::{Error, Probability, Result, Tolerance};

use crate::{Fraction, Wide};

/// Computed values this close, relative to their size, are one value reached by two routes.
const SAME_VALUE: Tolerance = Tolerance::FORMULA;

/// A value counts as reaching a threshold that it misses by this much, relative to max(1, |threshold|).
const THRESHOLD_TOLERANCE: Tolerance = Tolerance::COARSE;

/// But it may not miss by more than this share of the gaps between the values around it.
const SHARE_OF_GAP: f64 = 1e-3;

/// A value that should be 0 can be left at this share of the largest by rounding, which makes no gap.
const RESIDUE: f64 = 16.0 * f64::EPSILON;

/// The exact distribution of a statistic: each attainable value, with the number of arrangements that give it.
///
/// A threshold is a decimal while the values are fractions or roots, so one within 1e-9 of a value counts as that
/// value, or within a thousandth of the values' spacing where that is less. A [`Fraction`] cannot be NaN, so at NaN
/// both tails and the mass are 1, which is never a discovery. A level is taken as the decimal it is written as, so 1/20
/// meets 0.05.
///
/// ```
/// use permstat_exact::NullDistribution;
///
/// let heads = NullDistribution::from_counts([(0.0, 1u8), (1.0, 4), (2.0, 6), (3.0, 4), (4.0, 1)])?;
/// assert_eq!(heads.upper_tail(3.0).to_string(), "5/16");
/// assert_eq!(heads.critical_value(0.1).map(|critical| critical.value), Some(4.0));
/// assert_eq!(heads.critical_value(0.05), None);
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct NullDistribution {
    /// Ascending, and never empty.
    values: Vec<f64>,
    /// The number of arrangements below each value, and last the total.
    pub(super) below: Vec<BigUint>,
}

/// The edge of a rejection region.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct CriticalValue {
    /// The least extreme value that rejects.
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub value: f64,
    /// The probability of that value or a more extreme one, at most the nominal level.
    pub attained_level: Fraction,
}

/// One attainable value of a [`NullDistribution`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Atom {
    /// The value.
    pub value: f64,
    /// How many arrangements give it.
    pub count: BigUint,
    /// P(T = value).
    pub mass: Probability,
    /// P(T ≤ value).
    pub lower_tail: Probability,
    /// P(T ≥ value).
    pub upper_tail: Probability,
}

impl NullDistribution {
    /// From values and their counts, in any order. Values that differ only by rounding are merged.
    ///
    /// # Errors
    /// A value is NaN, or all counts are 0.
    pub fn from_counts(counts: impl IntoIterator<Item = (f64, impl Into<BigUint>)>) -> Result<Self> {
        Self::from_atoms(counts.into_iter().map(|(value, count)| (value, count.into())).collect())
    }

    fn from_atoms(mut atoms: Vec<(f64, BigUint)>) -> Result<Self> {
        atoms.retain(|(_, count)| !count.is_zero());
        if atoms.is_empty() || atoms.iter().any(|(value, _)| value.is_nan()) {
            return Err(Error::data("a distribution needs at least one arrangement, and a number for each"));
        }
        atoms.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut values = Vec::<f64>::new();
        let mut below = Vec::new();
        let mut total = BigUint::zero();
        for (value, count) in atoms {
            let is_same = |&last: &f64| last == value || value - last < SAME_VALUE.of(last.abs().min(value.abs()));
            if !values.last().is_some_and(is_same) {
                values.push(value + 0.0);
                below.push(total.clone());
            }
            total += count;
        }
        below.push(total);
        Ok(Self { values, below })
    }

    /// The distribution of a function of this statistic.
    ///
    /// # Errors
    /// The function gives NaN.
    pub fn map(&self, function: impl Fn(f64) -> f64) -> Result<Self> {
        Self::from_counts(self.values.iter().enumerate().map(|(index, &value)| (function(value), self.count(index))))
    }

    /// The attainable values, ascending.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The number of arrangements.
    pub fn total(&self) -> &BigUint {
        &self.below[self.values.len()]
    }

    /// Each attainable value with its count and its probabilities, ascending.
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Atom> + DoubleEndedIterator {
        let total = Wide::from(self.total());
        let share = move |count: &BigUint| Wide::from(count).out_of(total);
        self.values.iter().enumerate().map(move |(index, &value)| {
            let count = self.count(index);
            let lower_tail = share(&self.below[index + 1]);
            let upper_tail = share(&(self.total() - &self.below[index]));
            Atom { value, mass: share(&count), count, lower_tail, upper_tail }
        })
    }

    /// The places among the [values](Self::values) of those that equal `value` but for rounding. If none does, the range
    /// is empty, and lies where it would.
    #[doc(hidden)]
    pub fn places_of(&self, value: f64) -> std::ops::Range<usize> {
        self.first_reaching(value)..self.first_above(value)
    }

    /// P(T = `value`).
    pub fn mass(&self, value: f64) -> Fraction {
        self.between(self.first_reaching(value), self.first_above(value))
    }

    /// P(T ≥ `threshold`).
    pub fn upper_tail(&self, threshold: f64) -> Fraction {
        self.between(self.first_reaching(threshold), self.values.len())
    }

    /// P(T ≤ `threshold`).
    pub fn lower_tail(&self, threshold: f64) -> Fraction {
        self.between(0, self.first_above(threshold))
    }

    /// The smallest value c with P(T ≤ c) ≥ `level`; `None` for a level outside [0, 1].
    pub fn quantile(&self, level: f64) -> Option<f64> {
        let level = Fraction::from_decimal(level).filter(|_| level <= 1.0)?;
        let needed = self.total() * level.numerator();
        self.values.get(self.below[1..].partition_point(|count| count * level.denominator() < needed)).copied()
    }

    /// The smallest attainable c with P(T ≥ c) ≤ `alpha`, if there is one.
    pub fn critical_value(&self, alpha: f64) -> Option<CriticalValue> {
        let least_below = self.total() - self.allowance(alpha)?;
        let index = self.below.partition_point(|count| *count < least_below);
        Some(CriticalValue { value: *self.values.get(index)?, attained_level: self.between(index, self.values.len()) })
    }

    /// The largest attainable c with P(T ≤ c) ≤ `alpha`, if there is one.
    pub fn lower_critical_value(&self, alpha: f64) -> Option<CriticalValue> {
        let allowance = self.allowance(alpha)?;
        let rejected = self.below[1..].partition_point(|count| *count <= allowance);
        Some(CriticalValue { value: self.values[rejected.checked_sub(1)?], attained_level: self.between(0, rejected) })
    }

    /// The mean.
    pub fn mean(&self) -> f64 {
        // Measured from the median, the rounding of the masses hardly counts.
        let median = self.quantile(0.5).filter(|median| median.is_finite()).unwrap_or(0.0);
        median + self.atoms().map(|atom| (atom.value - median) * atom.mass.value()).sum::<f64>()
    }

    /// The variance.
    pub fn variance(&self) -> f64 {
        let mean = self.mean();
        self.atoms().map(|atom| (atom.value - mean).powi(2) * atom.mass.value()).sum()
    }

    /// The most arrangements that a test at level `alpha` may reject.
    fn allowance(&self, alpha: f64) -> Option<BigUint> {
        Fraction::from_decimal(alpha).map(|alpha| self.total() * alpha.numerator() / alpha.denominator())
    }

    pub(super) fn count(&self, index: usize) -> BigUint {
        &self.below[index + 1] - &self.below[index]
    }

    pub(super) fn between(&self, start: usize, end: usize) -> Fraction {
        Fraction::new(&self.below[end.max(start)] - &self.below[start], self.total().clone())
    }

    fn first_reaching(&self, threshold: f64) -> usize {
        let least = threshold - self.tolerance(threshold);
        self.values.partition_point(|&value| value < least)
    }

    fn first_above(&self, threshold: f64) -> usize {
        let most = threshold + self.tolerance(threshold);
        self.values.partition_point(|&value| value <= most || most.is_nan())
    }

    fn tolerance(&self, threshold: f64) -> f64 {
        let usual = THRESHOLD_TOLERANCE.of(threshold.abs().clamp(1.0, f64::MAX));
        let start = self.values.partition_point(|&value| value == f64::NEG_INFINITY);
        let finite = &self.values[start..self.values.partition_point(|&value| value < f64::INFINITY)];
        let largest = finite.first().into_iter().chain(finite.last()).fold(0.0, |largest, end| end.abs().max(largest));
        if largest == 0.0 {
            return usual;
        }
        // Two values on either side. A lone value has only its own size to go by.
        let place = finite.partition_point(|&value| value < threshold);
        let around = &finite[place.saturating_sub(2)..finite.len().min(place + 2)];
        let gap = around.windows(2).map(|pair| pair[1] - pair[0]).reduce(f64::max).unwrap_or(largest);
        usual.min((SHARE_OF_GAP * gap).max(RESIDUE * largest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn twenty_sided_die() -> NullDistribution {
        NullDistribution::from_counts((1..=20).map(|face| (f64::from(face) / 3.0, 7u8))).unwrap()
    }

    #[test]
    fn a_level_is_met_exactly() {
        let die = twenty_sided_die();
        assert_eq!(die.critical_value(0.05).unwrap().attained_level.to_string(), "1/20");
        assert_eq!(die.critical_value(0.15).unwrap().value, 6.0);
        assert_eq!(die.lower_critical_value(0.15).unwrap().value, 1.0);
        assert_eq!(die.quantile(0.15), Some(1.0));
        assert_eq!(die.critical_value(0.049_999), None);
        assert_eq!(die.lower_critical_value(f64::NAN), None);
    }

    #[test]
    fn the_two_infinities_stay_apart() {
        let law = NullDistribution::from_counts([(f64::INFINITY, 1u8), (f64::NEG_INFINITY, 2), (f64::INFINITY, 1)]);
        assert_eq!(law.unwrap().upper_tail(0.0).to_string(), "1/2");
    }

    #[test]
    fn a_threshold_is_taken_literally() {
        let die = twenty_sided_die();
        assert_eq!(die.upper_tail(6.666_666_667).to_string(), "1/20");
        assert_eq!(die.upper_tail(6.667).to_string(), "0/1");
        assert_eq!(die.lower_tail(0.666_666_666_6).to_string(), "1/10");
        assert_eq!(die.mass(1.0).to_string(), "1/20");
    }

    #[test]
    fn values_stay_apart_at_any_scale_and_level() {
        for (scale, level) in [(1e-11, 0.0), (1e-200, 0.0), (1e200, 0.0), (1.0, 1e10)] {
            let die = twenty_sided_die().map(|value| level + scale * value).unwrap();
            assert_eq!(die.upper_tail(level + scale * 6.666_666_667).to_string(), "1/20");
            assert_eq!(die.lower_tail(level + scale * 0.666_666_666_6).to_string(), "1/10");
            assert_eq!(die.mass(level + scale).to_string(), "1/20");
        }
    }

    #[test]
    fn what_rounding_leaves_of_zero_is_zero() {
        let values = [-1.0, -2e-16, -1e-16, 0.0, 1e-16, 2e-16, 1.0];
        let law = NullDistribution::from_counts(values.map(|value| (value, 1u8))).unwrap();
        assert_eq!(law.mass(0.0).to_string(), "5/7");
    }

    #[test]
    fn not_a_number_is_in_no_far_tail() {
        let die = twenty_sided_die();
        assert_eq!([die.lower_tail(f64::NAN), die.upper_tail(f64::NAN)].map(|tail| tail.to_string()), ["1/1"; 2]);
    }

    #[test]
    fn equal_values_merge() {
        let folded = twenty_sided_die().map(|value| (value - 3.5).abs()).unwrap();
        assert_eq!(folded.values().len(), 10);
        assert!((folded.mean() - 5.0 / 3.0).abs() < 1e-12);
    }
}
