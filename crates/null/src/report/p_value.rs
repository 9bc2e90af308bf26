//! A p-value that knows how it was obtained.

use std::cmp::Ordering;
use std::fmt;

use permstat_core::Probability;
use permstat_exact::{Fraction, Share};
use permstat_resample::Tally;

use super::text::{bound, grouped};
use crate::Method;
use crate::choice::auto::Hits;

/// A longer fraction than this is left out of the text.
const READABLE_BITS: u64 = 64;

/// A p-value, with its method and what is known of its precision.
///
/// It prints as a paper would quote it: `0.005159 (exact, 13/2520)`, and an upper bound as `< 1e-04 (…)`.
///
/// It compares with a level, as in `p < 0.05`. An exact fraction does so exactly, and an upper bound by its value.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct PValue {
    probability: Probability,
    method: Method,
    /// Boxed, because a screen holds a million p-values that have none.
    basis: Option<Box<Basis>>,
}

#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
enum Basis {
    Counted(Fraction),
    Sampled {
        resamples: u64,
        seed: u64,
        #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
        standard_error: f64,
        is_upper_bound: bool,
    },
    Split {
        seed: u64,
        #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
        log10_standard_error: f64,
        is_upper_bound: bool,
    },
    Rough {
        resampled_bound: Option<f64>,
    },
}

impl PValue {
    /// From a formula or an approximation.
    pub fn new(probability: Probability, method: Method) -> Self {
        Self { probability, method, basis: None }
    }

    /// From a count of all arrangements.
    pub fn exact(share: Share) -> Self {
        let probability = share.probability();
        let basis = share.into_fraction().map(|fraction| Box::new(Basis::Counted(fraction)));
        Self { probability, method: Method::Exact, basis }
    }

    /// From a count of random arrangements.
    pub fn sampled(tally: Tally, seed: u64) -> Self {
        Self::estimated(tally.p_value(), tally.standard_error(), tally.resamples(), seed)
    }

    /// From resamples by another rule than counting them. The `standard_error` is NaN if it is not known.
    pub fn estimated(probability: Probability, standard_error: f64, resamples: u64, seed: u64) -> Self {
        let basis = Basis::Sampled { resamples, seed, standard_error, is_upper_bound: false };
        Self { probability, method: Method::Resample, basis: Some(Box::new(basis)) }
    }

    /// From multilevel splitting.
    pub fn split(probability: Probability, log10_standard_error: f64, seed: u64) -> Self {
        Self {
            probability,
            method: Method::Splitting,
            basis: Some(Box::new(Basis::Split { seed, log10_standard_error, is_upper_bound: false })),
        }
    }

    /// The same value under the name of another method, such as the bootstrap for a sampled one.
    #[must_use]
    pub fn by(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Twice this, at most 1.
    #[must_use]
    pub fn doubled(mut self) -> Self {
        match self.basis.as_deref_mut() {
            Some(Basis::Counted(fraction)) => {
                return Self::exact(Share::from(fraction.clone()).doubled()).by(self.method);
            }
            Some(Basis::Sampled { standard_error, .. }) => *standard_error *= 2.0,
            _ => {}
        }
        Self { probability: self.probability.times(2.0), ..self }
    }

    pub(crate) fn into_upper_bound(mut self) -> Self {
        if let Some(Basis::Sampled { is_upper_bound, .. } | Basis::Split { is_upper_bound, .. }) =
            self.basis.as_deref_mut()
        {
            *is_upper_bound = true;
        }
        self
    }

    /// This approximation, marked as too far out to be relied on, with the value that was `sampled` if there is one.
    pub(crate) fn into_rough(self, sampled: Option<&Self>) -> Self {
        self.rough_beside(sampled.map(Self::value))
    }

    pub(super) fn rough_beside(self, resampled_bound: Option<f64>) -> Self {
        Self { basis: Some(Box::new(Basis::Rough { resampled_bound })), ..self }
    }

    /// This, unless it is an upper bound and the resamples bear out the `approximation`, which is then marked as rough.
    #[must_use]
    #[doc(hidden)]
    pub fn or_rough(self, approximation: impl FnOnce() -> Option<Self>) -> Self {
        let hits = Hits::if_few(&self, 1.0).filter(|_| self.is_upper_bound());
        let is_usable = |hits: Hits, value: &Self| !value.probability.is_zero() && hits.agree_with(value);
        let approximation = hits.and_then(|hits| approximation().filter(|value| is_usable(hits, value)));
        approximation.map(|approximation| approximation.into_rough(Some(&self))).unwrap_or(self)
    }

    /// The value. One below the range of `f64` gives [`f64::MIN_POSITIVE`], never a false 0.
    pub fn value(&self) -> f64 {
        self.probability.value()
    }

    /// The natural logarithm, which is accurate also where the value underflows.
    pub fn ln(&self) -> f64 {
        self.probability.ln()
    }

    /// The logarithm to base 10.
    pub fn log10(&self) -> f64 {
        self.probability.log10()
    }

    /// The value with its logarithm.
    pub fn probability(&self) -> Probability {
        self.probability
    }

    /// How it was obtained; never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }

    /// An exact value in lowest terms, if the arrangements fit 128 bits or a fraction was asked for.
    pub fn fraction(&self) -> Option<&Fraction> {
        match self.basis.as_deref()? {
            Basis::Counted(fraction) => Some(fraction),
            _ => None,
        }
    }

    /// The number of resamples behind a sampled value.
    pub fn resamples(&self) -> Option<u64> {
        match self.basis.as_deref()? {
            Basis::Sampled { resamples, .. } => Some(*resamples),
            _ => None,
        }
    }

    /// The seed of a value that rests on random numbers.
    pub fn seed(&self) -> Option<u64> {
        match self.basis.as_deref()? {
            Basis::Sampled { seed, .. } | Basis::Split { seed, .. } => Some(*seed),
            _ => None,
        }
    }

    /// The Monte Carlo standard error of a sampled value.
    pub fn standard_error(&self) -> Option<f64> {
        match self.basis.as_deref()? {
            Basis::Sampled { standard_error, .. } => Some(*standard_error).filter(|error| !error.is_nan()),
            _ => None,
        }
    }

    /// The standard error of [`log10`](Self::log10), for a value from splitting.
    pub fn log10_standard_error(&self) -> Option<f64> {
        match self.basis.as_deref()? {
            Basis::Split { log10_standard_error, .. } => Some(*log10_standard_error),
            _ => None,
        }
    }

    /// Whether [`Method::Auto`] found too few extreme resamples to resolve the value, and no approximation that they bear out,
    /// or splitting ended before it reached the observed value. The exact p-value may then be far smaller.
    pub fn is_upper_bound(&self) -> bool {
        matches!(
            self.basis.as_deref(),
            Some(Basis::Sampled { is_upper_bound: true, .. } | Basis::Split { is_upper_bound: true, .. })
        )
    }

    /// Whether [`Method::Auto`] gave an approximation so far out in its tail that it may be off by a large factor.
    pub fn is_rough(&self) -> bool {
        matches!(self.basis.as_deref(), Some(Basis::Rough { .. }))
    }

    /// For a [rough](Self::is_rough) value, the upper bound that resamples gave, if any were drawn.
    pub fn resampled_bound(&self) -> Option<f64> {
        match self.basis.as_deref()? {
            Basis::Rough { resampled_bound } => *resampled_bound,
            _ => None,
        }
    }
}

/// The [`value`](PValue::value).
impl From<&PValue> for f64 {
    fn from(p_value: &PValue) -> Self {
        p_value.value()
    }
}

/// The [`value`](PValue::value).
impl From<PValue> for f64 {
    fn from(p_value: PValue) -> Self {
        p_value.value()
    }
}

impl PartialOrd<f64> for PValue {
    fn partial_cmp(&self, level: &f64) -> Option<Ordering> {
        /// Further from a level than this share of it, the rounding of a value cannot matter.
        const CLEAR: f64 = 1e-12;

        match self.fraction() {
            Some(fraction) if (self.value() - level).abs() <= CLEAR * level => fraction.partial_cmp(level),
            // A value that underflows is told apart by its logarithm.
            _ if (0.0..=f64::MIN_POSITIVE).contains(level) => self.ln().partial_cmp(&level.ln()),
            _ => self.value().partial_cmp(level),
        }
    }
}

impl PartialEq<f64> for PValue {
    fn eq(&self, level: &f64) -> bool {
        self.partial_cmp(level) == Some(Ordering::Equal)
    }
}

impl PartialOrd<f64> for &PValue {
    fn partial_cmp(&self, level: &f64) -> Option<Ordering> {
        PValue::partial_cmp(self, level)
    }
}

impl PartialEq<f64> for &PValue {
    fn eq(&self, level: &f64) -> bool {
        PValue::eq(self, level)
    }
}

impl fmt::Display for PValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_upper_bound() {
            write!(f, "{} (", bound(self.probability))?;
        } else {
            write!(f, "{} (", self.probability)?;
        }
        match self.basis.as_deref() {
            Some(Basis::Counted(fraction)) if fraction.denominator().bits() <= READABLE_BITS => {
                write!(f, "{}, {fraction}", self.method)?;
            }
            Some(&Basis::Sampled { resamples, seed, standard_error, is_upper_bound }) => {
                let kind = if self.method == Method::Bootstrap { "bootstrap samples" } else { "resamples" };
                write!(f, "{} {kind}, seed {seed}", grouped(resamples))?;
                if is_upper_bound {
                    write!(f, "; an upper bound, as few of them were as extreme")?;
                } else if !standard_error.is_nan() {
                    write!(f, ", standard error {standard_error:.1e}")?;
                }
            }
            Some(Basis::Split { seed, is_upper_bound: true, .. }) => {
                write!(f, "splitting, seed {seed}; an upper bound, as it ended short of the observed value")?;
            }
            Some(Basis::Split { seed, log10_standard_error, .. }) => {
                write!(f, "splitting, seed {seed}, standard error of log10 p {log10_standard_error:.2}")?;
            }
            _ => write!(f, "{}", self.method)?,
        }
        write!(f, ")")
    }
}
