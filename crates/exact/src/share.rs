//! The result of counting: a share of the arrangements.

use std::fmt;

use permstat_core::{Probability, Tolerance};

use crate::{Count, Fraction, Wide};

/// An exactly computed probability, with its fraction unless the counts were too large to keep whole.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Share {
    probability: Probability,
    fraction: Option<Fraction>,
}

impl Share {
    /// `part` of `total` arrangements.
    pub fn new<C: Count>(part: &C, total: &C) -> Self {
        match part.to_big().zip(total.to_big()) {
            Some((part, total)) => Fraction::new(part, total).into(),
            None => Self::rounded(part.to_wide().out_of(total.to_wide())),
        }
    }

    /// A probability that was summed in floating point.
    pub fn rounded(probability: Probability) -> Self {
        Self { probability, fraction: None }
    }

    /// All arrangements.
    pub fn one() -> Self {
        Self::new(&1u64, &1)
    }

    /// The likelihood rule: the share of the values, given by their `counts`, that are no more probable than one
    /// with the count `observed`.
    pub fn no_more_probable<C: Count>(counts: &[C], observed: &C) -> Self {
        // Rounded counts that tie are taken as equally probable.
        let near = observed.to_big().is_none().then(|| observed.to_wide() * Wide::new(Tolerance::STATISTIC.above(1.0)));
        let is_rare = |count: &&C| near.map_or(*count <= observed, |near| count.to_wide() <= near);
        Self::new(&C::total(counts.iter().filter(is_rare)), &C::total(counts))
    }

    /// Twice this, at most 1.
    #[must_use]
    pub fn doubled(&self) -> Self {
        match &self.fraction {
            Some(half) => Fraction::new(half.numerator() * 2u8, half.denominator().clone()).into(),
            None => Self::rounded(self.probability.times(2.0)),
        }
    }

    /// The value to double precision.
    pub fn value(&self) -> f64 {
        self.probability.value()
    }

    /// The value with its logarithm.
    pub fn probability(&self) -> Probability {
        self.probability
    }

    /// The fraction in lowest terms.
    pub fn fraction(&self) -> Option<&Fraction> {
        self.fraction.as_ref()
    }

    /// The same, without a copy.
    #[doc(hidden)]
    pub fn into_fraction(self) -> Option<Fraction> {
        self.fraction
    }
}

impl From<Fraction> for Share {
    fn from(fraction: Fraction) -> Self {
        Self { probability: fraction.probability(), fraction: Some(fraction) }
    }
}

/// The fraction if there is one, else four digits.
impl fmt::Display for Share {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.fraction {
            Some(fraction) => fraction.fmt(f),
            None => self.probability.fmt(f),
        }
    }
}
