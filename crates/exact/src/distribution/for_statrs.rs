//! A null distribution under the traits of statrs.

use permstat_core::{Error, Result};
use statrs::distribution::{Discrete, DiscreteCDF};
use statrs::statistics::{DiscreteDistribution, Distribution, Max, Median, Min, Mode};

use super::NullDistribution;

/// Up to this size, every whole number is an `f64`.
const LARGEST_WHOLE: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// A [`NullDistribution`] whose values are all whole numbers, as the discrete traits of statrs require.
///
/// As in statrs, `sf(k)` is P(T > k), so the p-value of k is `sf(k - 1)`. A positive probability below the range of
/// `f64` gives [`f64::MIN_POSITIVE`]. `inverse_cdf` takes a level outside [0, 1] as the nearer end, and NaN as 1.
///
/// ```
/// use statrs::distribution::{Discrete, DiscreteCDF};
///
/// let signed_rank = permstat_exact::wilcoxon_signed_rank(5)?.whole_valued()?;
/// assert_eq!(signed_rank.pmf(15), 1.0 / 32.0);
/// assert_eq!(signed_rank.sf(13), 1.0 / 16.0);
/// assert!(permstat_exact::spearman(5)?.whole_valued().is_err());
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct WholeValued(NullDistribution);

impl NullDistribution {
    /// This as a discrete distribution of statrs. Halves can be doubled first, by [`map`](Self::map).
    ///
    /// # Errors
    /// A value is not a whole number of at most 53 bits.
    pub fn whole_valued(self) -> Result<WholeValued> {
        match self.values().iter().find(|value| value.fract() != 0.0 || value.abs() >= LARGEST_WHOLE) {
            Some(value) => Err(Error::data(format!("the distribution has the value {value}, which is not whole"))),
            None => Ok(WholeValued(self)),
        }
    }
}

impl WholeValued {
    /// The number of values up to `k`. Whole numbers need no tolerance.
    fn up_to(&self, k: i64) -> usize {
        self.0.values().partition_point(|&value| value as i64 <= k)
    }

    fn mass(&self, k: i64) -> crate::Fraction {
        self.0.between(self.up_to(k.saturating_sub(1)), self.up_to(k))
    }
}

impl AsRef<NullDistribution> for WholeValued {
    fn as_ref(&self) -> &NullDistribution {
        &self.0
    }
}

impl Min<f64> for NullDistribution {
    fn min(&self) -> f64 {
        self.values()[0]
    }
}

impl Max<f64> for NullDistribution {
    fn max(&self) -> f64 {
        self.values()[self.values().len() - 1]
    }
}

/// The lower median.
impl Median<f64> for NullDistribution {
    fn median(&self) -> f64 {
        self.quantile(0.5).unwrap_or(f64::NAN)
    }
}

/// The lowest of the most probable values.
impl Mode<Option<f64>> for NullDistribution {
    fn mode(&self) -> Option<f64> {
        self.atoms().rev().max_by(|a, b| a.count.cmp(&b.count)).map(|atom| atom.value)
    }
}

/// A moment that is not finite is `None`. The type's own `mean` and `variance` come first in a method call, so write
/// `Distribution::mean(&null)` for these.
impl Distribution<f64> for NullDistribution {
    fn mean(&self) -> Option<f64> {
        finite(self.mean())
    }

    fn variance(&self) -> Option<f64> {
        finite(self.variance())
    }

    fn entropy(&self) -> Option<f64> {
        Some(0.0 - self.atoms().map(|atom| atom.mass.value() * atom.mass.ln()).sum::<f64>())
    }

    fn skewness(&self) -> Option<f64> {
        let mean = self.mean();
        let deviation = self.variance().sqrt();
        finite(self.atoms().map(|atom| ((atom.value - mean) / deviation).powi(3) * atom.mass.value()).sum())
    }
}

fn finite(moment: f64) -> Option<f64> {
    moment.is_finite().then_some(moment)
}

impl Min<i64> for WholeValued {
    fn min(&self) -> i64 {
        self.0.min() as i64
    }
}

impl Max<i64> for WholeValued {
    fn max(&self) -> i64 {
        self.0.max() as i64
    }
}

impl Discrete<i64, f64> for WholeValued {
    fn pmf(&self, k: i64) -> f64 {
        self.mass(k).into()
    }

    fn ln_pmf(&self, k: i64) -> f64 {
        self.mass(k).probability().ln()
    }
}

impl DiscreteCDF<i64, f64> for WholeValued {
    fn cdf(&self, k: i64) -> f64 {
        self.0.between(0, self.up_to(k)).into()
    }

    fn sf(&self, k: i64) -> f64 {
        self.0.between(self.up_to(k), self.0.values().len()).into()
    }

    fn inverse_cdf(&self, level: f64) -> i64 {
        // By the rounded `cdf`, so that this is its inverse. Only at 1 can that be reached before the last value.
        let values = self.0.values();
        let short =
            if level < 1.0 { values.partition_point(|&value| self.cdf(value as i64) < level) } else { values.len() };
        values[short.min(values.len() - 1)] as i64
    }
}

impl DiscreteDistribution<f64> for WholeValued {
    fn mean(&self) -> Option<f64> {
        Distribution::mean(&self.0)
    }

    fn variance(&self) -> Option<f64> {
        Distribution::variance(&self.0)
    }

    fn entropy(&self) -> Option<f64> {
        self.0.entropy()
    }

    fn skewness(&self) -> Option<f64> {
        self.0.skewness()
    }
}
