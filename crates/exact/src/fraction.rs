//! A probability in lowest terms.

use std::fmt;

use num_bigint::BigUint;
use num_rational::Ratio;
use permstat_core::Probability;
use permstat_core::decimal::Decimal;

use crate::Wide;

/// A probability as a fraction in lowest terms. It prints as `13/2520`.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(Ratio<BigUint>);

impl Fraction {
    /// `part` out of `total`, or 1 if the part is not the smaller.
    pub fn new(part: BigUint, total: BigUint) -> Self {
        Self(if part < total { Ratio::new(part, total) } else { Ratio::from_integer(1u8.into()) })
    }

    /// A level such as 0.05, as the decimal that it is written as; `None` if it is negative or not finite.
    pub fn from_decimal(level: f64) -> Option<Self> {
        let decimal = Decimal::new(level.min(1.0)).filter(|_| level >= 0.0)?;
        let total = BigUint::from(10u8).pow(decimal.exponent().unsigned_abs());
        Some(Self::new(decimal.digits().unsigned_abs().into(), total))
    }

    /// The numerator.
    pub fn numerator(&self) -> &BigUint {
        self.0.numer()
    }

    /// The denominator.
    pub fn denominator(&self) -> &BigUint {
        self.0.denom()
    }

    /// The value to double precision.
    pub fn probability(&self) -> Probability {
        Wide::from(self.numerator()).out_of(self.denominator().into())
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.numerator(), self.denominator())
    }
}
