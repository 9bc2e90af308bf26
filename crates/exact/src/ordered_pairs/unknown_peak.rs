//! The statistics of an umbrella whose peak is not known.

use permstat_core::{Error, Result, Tolerance};

use super::PairWeights;

/// The weights of all peaks then take 64 MB.
const MAX_GROUPS: usize = 256;

/// Standardized values that agree to this share of their size are compared exactly.
const NEAR: Tolerance = Tolerance::FORMULA;

/// How the Mack-Wolfe test finds a peak that is not known.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum MackWolfeVariant {
    /// Mack and Wolfe (1981): the peak is the group with the largest standardized rank sum U*, and the statistic is
    /// its standardized count A*, averaged over groups that tie.
    #[default]
    MackWolfe,
    /// Chen and Wolfe (1990): the statistic is the largest A*.
    ChenWolfe,
}

permstat_core::named!(MackWolfeVariant, "variant", { MackWolfe => "mack-wolfe", ChenWolfe => "chen-wolfe" });

/// The Mack-Wolfe statistic for an unknown peak, as a function of the sums that have its [`weights`](Self::weights).
///
/// The standardization is that of untied data even with ties, as it only serves to define the statistic.
///
/// ```
/// use permstat_exact::MackWolfeVariant;
/// use permstat_exact::ordered_pairs::UnknownPeak;
///
/// // Two values in order: the sums for the two peaks, then those for the two rank sums.
/// let statistic = UnknownPeak::new(&[1, 1], MackWolfeVariant::MackWolfe)?;
/// assert_eq!(statistic.value(&[-1, 1, -1, 1]), 1.0);
/// assert!(statistic.peaks(&[-1, 1, -1, 1]).eq([1]));
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct UnknownPeak {
    groups: usize,
    /// Three times the variance of each sum, which is an integer, and the reciprocal of its standard deviation.
    scales: Vec<(u128, f64)>,
    /// Where the sums that choose the peak start.
    choosing: usize,
}

impl UnknownPeak {
    /// For groups of these `sizes`.
    ///
    /// # Errors
    /// There are fewer than 2 groups or more than 256, one is empty, or they hold 2⁴⁰ observations or more.
    pub fn new(sizes: &[u64], variant: MackWolfeVariant) -> Result<Self> {
        let total = |sizes: &[u64]| sizes.iter().map(|&size| u128::from(size)).sum::<u128>();
        let groups = sizes.len();
        let n = total(sizes);
        if !(2..=MAX_GROUPS).contains(&groups) || sizes.contains(&0) || n >= 1 << 40 {
            return Err(Error::data(format!(
                "an unknown peak needs from 2 to {MAX_GROUPS} groups, none empty, with fewer than 2^40 observations"
            )));
        }
        // The parts of an umbrella are independent Mann-Whitney counts, whose net values have variance mn(m + n + 1)/3.
        let between = |m: u128, n: u128| m * n * (m + n + 1);
        let slope =
            |sizes: &[u64]| (0..sizes.len()).map(|at| between(sizes[at].into(), total(&sizes[..at]))).sum::<u128>();
        let rank_sum = |peak: usize| between(sizes[peak].into(), n - u128::from(sizes[peak]));
        let umbrella = |peak: usize| rank_sum(peak) + slope(&sizes[..peak]) + slope(&sizes[peak + 1..]);
        let choosing = if variant == MackWolfeVariant::MackWolfe { groups } else { 0 };
        let variances = (0..groups).map(umbrella).chain((0..groups).map(rank_sum));
        let scales = variances.map(|thrice| (thrice, (3.0 / thrice as f64).sqrt())).collect();
        Ok(Self { groups, scales, choosing })
    }

    /// The weights of 2k sums: the umbrella with its peak at each group, and then each group against all others.
    pub fn weights(&self) -> Vec<PairWeights> {
        let against_others =
            |group| PairWeights::new(self.groups, |u, v| i64::from(v == group) - i64::from(u == group));
        (0..self.groups).map(PairWeights::umbrella).chain((0..self.groups).map(against_others)).collect()
    }

    /// How many of the sums, from the first on, the statistic depends on.
    pub fn sums_needed(&self) -> usize {
        self.choosing + self.groups
    }

    /// The `sums` in standard deviations: A* for each group, and then U* for each.
    pub fn standardized<'a>(&'a self, sums: &'a [i64]) -> impl Iterator<Item = f64> + Clone {
        sums.iter().zip(&self.scales).map(|(&sum, scale)| sum as f64 * scale.1)
    }

    /// The groups that are chosen as the peak. There are none if sums are missing.
    pub fn peaks<'a>(&'a self, sums: &'a [i64]) -> impl Iterator<Item = usize> {
        let best = self.best(sums);
        (0..self.groups).filter(move |&group| best.is_some_and(|best| self.ties(sums, self.choosing + group, best)))
    }

    /// The statistic: the mean A* of the [`peaks`](Self::peaks).
    #[inline]
    pub fn value(&self, sums: &[i64]) -> f64 {
        let Some(best) = self.best(sums) else { return 0.0 };
        let mut total = 0.0;
        let mut count = 0.0;
        for group in 0..self.groups {
            if self.ties(sums, self.choosing + group, best) {
                total += self.standard(sums, group);
                count += 1.0;
            }
        }
        // Terms that cancel must give the same 0 whatever their rounding.
        if f64::abs(total) < NEAR.share() { 0.0 } else { total / count }
    }

    #[inline]
    fn standard(&self, sums: &[i64], place: usize) -> f64 {
        sums[place] as f64 * self.scales[place].1
    }

    /// The place and the standardized value of the first of the largest sums that choose the peak.
    #[inline]
    fn best(&self, sums: &[i64]) -> Option<(usize, f64)> {
        if sums.len() < self.sums_needed() {
            return None;
        }
        let mut best = (self.choosing, f64::MIN);
        for place in self.choosing..self.sums_needed() {
            let value = self.standard(sums, place);
            if value > best.1 {
                best = (place, value);
            }
        }
        Some(best)
    }

    /// Whether the sum at `place` is exactly as many standard deviations as the [`best`](Self::best).
    #[inline]
    fn ties(&self, sums: &[i64], place: usize, (best, largest): (usize, f64)) -> bool {
        // Values that are this near cannot have cross products that agree in their low 128 bits only.
        let cross =
            |one: usize, other: usize| u128::from(sums[one].unsigned_abs()).pow(2).wrapping_mul(self.scales[other].0);
        place == best
            || (self.standard(sums, place) >= largest - NEAR.of(largest.abs())
                && cross(place, best) == cross(best, place))
    }
}
