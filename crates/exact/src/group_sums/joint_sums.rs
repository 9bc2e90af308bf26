//! The joint law of the groups' sums, and the choice of an engine for it.

use permstat_core::combinatorics::{gcd, ln_factorial};
use permstat_core::{Cost, Error, Limits, Region, Result};
use rustc_hash::FxHashMap;

use super::forecast::Forecast;
use super::sum_tables::SumTables;
use super::{TASK, sweep};
use crate::running_totals::RunningTotals;
use crate::{BigUint, Count, Counting, NullDistribution, Share, Width, with_counts};

/// What is counted: a number for each list of sums.
pub(super) type Key<'a> = dyn Fn(&[i64]) -> u64 + Sync + 'a;

/// The permutation law of the sums S₁ … S_k that groups of given sizes get of some integer scores.
///
/// ```
/// use permstat_exact::Counting;
/// use permstat_exact::group_sums::JointSums;
///
/// // How often do three pairs have the same sum?
/// let sums = JointSums::new(vec![(vec![1, 2, 3, 4, 5, 6], vec![2, 2, 2])])?;
/// assert_eq!(sums.share(|sums| sums == [7, 7, 7], &Counting::default())?.to_string(), "1/15");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct JointSums {
    pub(super) strata: Vec<Stratum>,
    /// Groups of one class can be exchanged without changing the statistic or the design.
    pub(super) classes: Vec<usize>,
    /// Within a stratum, all scores differ by multiples of this.
    pub(super) unit: i64,
}

#[derive(Debug, Clone, Hash)]
pub(super) struct Stratum {
    /// The distinct scores, ascending, and how often each occurs.
    pub(super) blocks: Vec<(i64, u64)>,
    pub(super) sizes: Vec<u64>,
}

impl Stratum {
    pub(super) fn n(&self) -> u64 {
        self.sizes.iter().sum()
    }

    pub(super) fn ln_total(&self) -> f64 {
        ln_factorial(self.n()) - self.sizes.iter().map(|&size| ln_factorial(size)).sum::<f64>()
    }
}

impl JointSums {
    /// From the `strata`, each with its scores and the number of them that each group gets.
    ///
    /// # Errors
    /// There are fewer than two groups, the sizes do not match the scores, or a sum could exceed 62 bits.
    pub fn new(strata: Vec<(Vec<i64>, Vec<usize>)>) -> Result<Self> {
        let k = strata.first().map_or(0, |(_, sizes)| sizes.len());
        let matches = |(scores, sizes): &(Vec<i64>, Vec<usize>)| {
            sizes.len() == k && sizes.iter().map(|&size| size as u128).sum::<u128>() == scores.len() as u128
        };
        if k < 2 || !strata.iter().all(matches) {
            return Err(Error::data("each stratum must deal all its scores to the same 2 or more groups"));
        }
        let tallied = |(mut scores, sizes): (Vec<i64>, Vec<usize>)| {
            scores.sort_unstable();
            let blocks = scores.chunk_by(i64::eq).map(|run| (run[0], run.len() as u64)).collect();
            Stratum { blocks, sizes: sizes.iter().map(|&size| size as u64).collect() }
        };
        Self::of(strata.into_iter().filter(|(scores, _)| !scores.is_empty()).map(tallied).collect(), k)
    }

    /// For one stratum, from its distinct scores, ascending, with their counts, which add up as the `sizes` do.
    ///
    /// # Errors
    /// A sum could exceed 62 bits.
    #[doc(hidden)]
    pub fn tallied(classes: &[(i64, u64)], sizes: &[u64]) -> Result<Self> {
        debug_assert_eq!(classes.iter().map(|class| class.1).sum::<u64>(), sizes.iter().sum::<u64>());
        Self::of(vec![Stratum { blocks: classes.to_vec(), sizes: sizes.to_vec() }], sizes.len())
    }

    fn of(strata: Vec<Stratum>, k: usize) -> Result<Self> {
        let blocks = strata.iter().flat_map(|stratum| &stratum.blocks);
        if blocks.map(|&(score, count)| u128::from(score.unsigned_abs()) * u128::from(count)).sum::<u128>() >= 1 << 62 {
            return Err(Error::data("the sums of the scores exceed 62 bits"));
        }
        let steps = strata.iter().flat_map(|stratum| stratum.blocks.windows(2));
        let unit = steps.fold(0, |unit, pair| gcd(unit, (pair[1].0 - pair[0].0) as u128));
        Ok(Self { strata, classes: (0..k).collect(), unit: unit.max(1) as i64 })
    }

    /// Promises that the statistic does not change when two groups of the same size exchange their sums, unless one
    /// is the `control`. With m such groups this saves up to a factor of m!.
    #[must_use]
    pub fn symmetric(mut self, control: Option<usize>) -> Self {
        let mut firsts = FxHashMap::default();
        for (group, class) in self.classes.iter_mut().enumerate() {
            if Some(group) != control {
                let sizes: Vec<u64> = self.strata.iter().map(|stratum| stratum.sizes[group]).collect();
                *class = *firsts.entry(sizes).or_insert(group);
            }
        }
        self
    }

    /// The share of the arrangements whose sums are extreme.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn share(&self, is_extreme: impl Fn(&[i64]) -> bool + Sync, counting: &Counting) -> Result<Share> {
        let width = counting.width(self.ln_total());
        let key = |sums: &[i64]| u64::from(is_extreme(sums));
        with_counts!(width, C => {
            let counts = self.counts::<C>(&key, width, counting.limits())?;
            let [rest, hits] = [0, 1].map(|key| counts.get(&key).cloned().unwrap_or_else(C::zero));
            Ok(Share::new(&hits, &C::total([&rest, &hits])))
        })
    }

    /// The share of the arrangements whose Σ `weights`ⱼ Sⱼ² is in `region`, if the cache of `counting` holds that law
    /// or it is worth keeping. That takes the same work as one [`share`](Self::share).
    ///
    /// # Errors
    /// The work is cancelled.
    #[doc(hidden)]
    pub fn kept_share_of_squares(
        &self,
        weights: &[u128],
        region: Region,
        counting: &Counting,
    ) -> Result<Option<Share>> {
        /// A statistic that can reach this may have too many values to list.
        const LARGEST: f64 = 1e9;

        let blocks = self.strata.iter().flat_map(|stratum| &stratum.blocks);
        let bulk: f64 = blocks.map(|&(score, count)| score.unsigned_abs() as f64 * count as f64).sum();
        let heaviest = weights.iter().copied().max().unwrap_or(0) as f64;
        let width = counting.width(self.ln_total());
        if heaviest * bulk * bulk > LARGEST || !matches!(width, Width::U64 | Width::U128) {
            return Ok(None);
        }
        let squares =
            |sums: &[i64]| sums.iter().zip(weights).map(|(sum, &weight)| (sum * sum) as u64 * weight as u64).sum();
        let law = counting.whole_law(("squares of group sums", &self.strata, &self.classes, weights), || {
            let counts = self.counts::<u128>(&squares, width, counting.limits())?;
            let mut law: Vec<(i128, u128)> = counts.into_iter().map(|(value, count)| (value.into(), count)).collect();
            law.sort_unstable();
            let totals = RunningTotals::new(law);
            let bytes = totals.bytes();
            Ok((totals, bytes))
        })?;
        Ok(law.map(|law| law.share(region)))
    }

    /// The law of a `statistic` of the sums.
    ///
    /// # Errors
    /// It is beyond the `limits`, or the statistic is NaN.
    pub fn distribution(&self, statistic: impl Fn(&[i64]) -> f64 + Sync, limits: &Limits) -> Result<NullDistribution> {
        let key = |sums: &[i64]| statistic(sums).to_bits();
        match Counting::default().fraction(true).width(self.ln_total()) {
            Width::U64 => from_bits(self.counts::<u64>(&key, Width::U64, limits)?),
            Width::U128 => from_bits(self.counts::<u128>(&key, Width::U128, limits)?),
            width => from_bits(self.counts::<BigUint>(&key, width, limits)?),
        }
    }

    fn ln_total(&self) -> f64 {
        self.strata.iter().map(Stratum::ln_total).sum()
    }

    fn counts<C: Count>(&self, key: &Key, width: Width, limits: &Limits) -> Result<FxHashMap<u64, C>> {
        // The forecast takes a logarithm for each score, which a hopeless count is spared.
        limits.admit(TASK, Cost::new(self.strata.iter().map(least_states).sum(), 0.0))?;
        let forecast = Forecast::new(self, width);
        if let [stratum] = self.strata.as_slice() {
            // Dense tables serve one stratum. Their true cost is known only once their states are listed, which is
            // itself work, so they are listed only if the rough cost has a chance and is within the limits.
            let tables = SumTables::new(stratum, self.unit);
            let rough = tables.rough_cost();
            let sweeping = forecast.cost;
            if rough.work() < sweeping.work() || !limits.allows(sweeping) {
                let recursion = limits.allows(rough).then(|| tables.recursion(limits)).transpose()?;
                let cost = recursion.as_ref().map_or(rough, |recursion| recursion.cost());
                // The engine that is allowed, or else the cheaper, so that a refusal names the lower cost.
                let is_better = match (limits.allows(cost), limits.allows(sweeping)) {
                    (true, true) | (false, false) => cost.work() < sweeping.work(),
                    (is_allowed, _) => is_allowed,
                };
                if is_better {
                    let recursion = recursion.ok_or_else(|| limits.refuse(TASK, cost))?;
                    let counts = tables.counts(&recursion, key, &limits.admit(TASK, cost)?)?;
                    return Ok(counts.into_iter().map(|(key, count)| (key, C::from_big(&count))).collect());
                }
            }
        }
        sweep::counts(self, forecast.cut, key, width, &limits.admit(TASK, forecast.cost)?)
    }
}

/// Fewer states than any sweep of a `stratum` passes. After each of the middle half of its blocks, the groups but the
/// largest can have got any of so many numbers of scores, and at most half of these are alike by symmetry.
fn least_states(stratum: &Stratum) -> f64 {
    let blocks = stratum.blocks.len() as f64;
    let largest = stratum.sizes.iter().copied().max().unwrap_or(0);
    blocks / 2.0 * (blocks / 4.0).min(largest.min(stratum.n() - largest) as f64) / 2.0
}

/// The law whose values have these bits.
pub(super) fn from_bits(counts: FxHashMap<u64, impl Into<BigUint>>) -> Result<NullDistribution> {
    NullDistribution::from_counts(counts.into_iter().map(|(bits, count)| (f64::from_bits(bits), count)))
}
