//! Order statistics of pairwise differences and of Walsh averages.

use permstat_core::{Error, Result, check, decimal, describe};

use crate::sort::least_double;
use crate::sorted_sums::{SortedSums, Terms};
use crate::weighted_median::total_weight;

/// The pairwise differences of two samples, or of one, in order. They are not stored.
///
/// Sorting takes O(n log n), and an order statistic then a few passes over the samples. Differences are those of
/// the decimals as written, so 0.3 − 0.1 is 0.2.
///
/// ```
/// use permstat_ranks::Differences;
///
/// let differences = Differences::new(&[0.3, 0.9], &[0.1, 0.2])?;
/// assert_eq!(differences.count(), 4);
/// assert_eq!(differences.smallest(2), Some(0.2));
/// assert_eq!(differences.median(), 0.45);
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Differences {
    sums: SortedSums,
    /// How many of the lowest sums are not among the differences.
    skipped: u64,
}

impl Differences {
    /// All x_i − y_j.
    ///
    /// # Errors
    /// A sample is empty, or a value is NaN or infinite.
    pub fn new(x: &[f64], y: &[f64]) -> Result<Self> {
        let rows = sorted_sample("x", x)?;
        let columns = sorted_sample("y", y)?.into_iter().rev().map(|value| -value).collect();
        Ok(Self { sums: SortedSums { rows, columns, is_triangle: false }, skipped: 0 })
    }

    /// All |x_i − x_j| with i < j.
    ///
    /// # Errors
    /// There are fewer than two values, or one is NaN or infinite.
    pub fn within(x: &[f64]) -> Result<Self> {
        check::at_least(2, "values", x.len())?;
        let n = x.len() as u64;
        Ok(Self { skipped: n * (n + 1) / 2, ..Self::new(x, x)? })
    }

    /// The number of differences.
    pub fn count(&self) -> u64 {
        self.sums.count() - self.skipped
    }

    /// The `rank`-th smallest, counted from 1, if there is one.
    pub fn smallest(&self, rank: u64) -> Option<f64> {
        (1..=self.count()).contains(&rank).then(|| self.select(rank))
    }

    /// The median, which for two samples is the shift estimate of Hodges and Lehmann (1963).
    pub fn median(&self) -> f64 {
        median(&self.sums, self.skipped, Self::value)
    }

    /// The number of differences that are at most `limit`, compared in floating point.
    pub fn count_at_most(&self, limit: f64) -> u64 {
        self.sums.count_to(limit).saturating_sub(self.skipped)
    }

    /// The [weighted median](crate::weighted_median) of the differences of several strata, each difference
    /// having the weight of its stratum.
    ///
    /// # Errors
    /// The weights of all differences add up to 0, or to more than 128 bits hold.
    pub fn weighted_median(strata: &[(Self, u128)]) -> Result<f64> {
        let total = total_weight(strata.iter().map(|(stratum, weight)| weight.checked_mul(stratum.count().into())))?;
        let weight_to = |limit: f64| -> u128 {
            let weigh = |(stratum, weight): &(Self, u128)| weight * u128::from(stratum.count_at_most(limit));
            strata.iter().map(weigh).sum()
        };
        let reaching = |weight: u128| {
            let limit = least_double(|limit| weight_to(limit) >= weight);
            let terms = strata.iter().find_map(|(stratum, _)| stratum.sums.find(limit));
            terms.map_or(limit, Self::value)
        };
        Ok(decimal::midpoint(reaching(total.div_ceil(2)), reaching(total / 2 + 1)))
    }

    fn select(&self, rank: u64) -> f64 {
        Self::value(self.sums.select(self.skipped + rank - 1))
    }

    fn value((x, minus_y): Terms) -> f64 {
        decimal::sum(&[x, minus_y])
    }
}

/// The averages (x_i + x_j)/2 with i ≤ j, in order. As with [`Differences`], they are exact and not stored.
///
/// ```
/// let averages = permstat_ranks::WalshAverages::new(&[0.1, 0.2, 0.7])?;
/// assert_eq!(averages.smallest(2), Some(0.15));
/// assert_eq!(averages.median(), 0.3);
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct WalshAverages {
    sums: SortedSums,
    /// The values are divided by this, so that their sums stay finite.
    divisor: f64,
}

impl WalshAverages {
    /// The averages of a sample.
    ///
    /// # Errors
    /// The sample is empty, or a value is NaN or infinite.
    pub fn new(x: &[f64]) -> Result<Self> {
        let mut rows = sorted_sample("the sample", x)?;
        let divisor = if rows.iter().all(|value| (value + value).is_finite()) { 1.0 } else { 2.0 };
        rows.iter_mut().for_each(|value| *value /= divisor);
        Ok(Self { sums: SortedSums { columns: rows.clone(), rows, is_triangle: true }, divisor })
    }

    /// The number of averages, n(n + 1)/2.
    pub fn count(&self) -> u64 {
        self.sums.count()
    }

    /// The `rank`-th smallest, counted from 1, if there is one.
    pub fn smallest(&self, rank: u64) -> Option<f64> {
        (1..=self.count()).contains(&rank).then(|| self.select(rank))
    }

    /// The median: the one-sample estimate of Hodges and Lehmann (1963), or pseudomedian.
    pub fn median(&self) -> f64 {
        median(&self.sums, 0, |terms| self.value(terms))
    }

    fn select(&self, rank: u64) -> f64 {
        self.value(self.sums.select(rank - 1))
    }

    fn value(&self, (first, second): Terms) -> f64 {
        decimal::midpoint(first * self.divisor, second * self.divisor)
    }
}

/// The median `value` of the `sums` after the `skipped` lowest.
fn median(sums: &SortedSums, skipped: u64, value: impl Fn(Terms) -> f64) -> f64 {
    let count = sums.count() - skipped;
    if count % 2 == 1 {
        return value(sums.select(skipped + count / 2));
    }
    let [lower, upper] = sums.select_two(skipped + count / 2 - 1).map(value);
    decimal::midpoint(lower, upper)
}

fn sorted_sample(variable: &str, values: &[f64]) -> Result<Vec<f64>> {
    if values.is_empty() {
        return Err(Error::data(format!("{variable} has no values")));
    }
    check::finite(variable, values)?;
    Ok(describe::sorted(values))
}
