//! A probability in lowest terms.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

use num_bigint::BigUint;
use num_rational::{BigRational, Ratio};
use num_traits::{ToPrimitive, Zero};
use permstat_core::decimal::Decimal;
use permstat_core::{Error, Probability, Result};

use crate::Wide;

/// A probability as a fraction in lowest terms. It prints, parses and is stored as `13/2520`.
///
/// It compares with a level as with the decimal that the level is written as.
///
/// ```
/// use permstat_exact::{BigRational, Fraction};
///
/// let twentieth: Fraction = "3/60".parse()?;
/// assert!(twentieth <= 0.05 && twentieth > 0.049);
/// assert_eq!(f64::from(&twentieth), 0.05);
/// assert_eq!(BigRational::from(twentieth).recip().to_string(), "20");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fraction(Ratio<BigUint>);

permstat_core::stored_as_text!(Fraction);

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

impl FromStr for Fraction {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let ratio = text.parse::<Ratio<BigUint>>().ok().filter(|ratio| ratio.numer() <= ratio.denom());
        ratio.map(Self).ok_or_else(|| Error::data(format!("'{text}' is not a fraction from 0 to 1, such as 13/2520")))
    }
}

impl From<Fraction> for BigRational {
    fn from(fraction: Fraction) -> Self {
        let (numerator, denominator) = fraction.0.into_raw();
        Self::new_raw(numerator.into(), denominator.into())
    }
}

impl From<&Fraction> for BigRational {
    fn from(fraction: &Fraction) -> Self {
        fraction.clone().into()
    }
}

/// The nearest `f64`. A positive fraction below its range gives [`f64::MIN_POSITIVE`], never 0.
impl From<&Fraction> for f64 {
    fn from(fraction: &Fraction) -> Self {
        let nearest = fraction.0.to_f64().unwrap_or(1.0);
        if fraction.0.is_zero() { 0.0 } else { nearest.max(Self::MIN_POSITIVE) }
    }
}

/// As for a reference.
impl From<Fraction> for f64 {
    fn from(fraction: Fraction) -> Self {
        Self::from(&fraction)
    }
}

impl PartialEq<f64> for Fraction {
    fn eq(&self, level: &f64) -> bool {
        self.partial_cmp(level) == Some(Ordering::Equal)
    }
}

impl PartialOrd<f64> for Fraction {
    fn partial_cmp(&self, level: &f64) -> Option<Ordering> {
        match Self::from_decimal(*level).filter(|_| *level <= 1.0) {
            Some(level) => Some(self.cmp(&level)),
            // Outside [0, 1], and at NaN, all fractions compare alike.
            None => 0.5.partial_cmp(level),
        }
    }
}
