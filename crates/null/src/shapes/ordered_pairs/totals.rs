//! The shape of a function of several sums of Mann-Whitney counts.

use std::fmt;

use permstat_core::{Center, Error, Grouping, Groups, Limits, ReferenceSet, Region, Result, Tail, Tolerance};
use permstat_exact::ordered_pairs::{PairSums, Stratum};
use permstat_exact::{Counting, Share};
use permstat_ranks::Ranking;
use permstat_resample::{Resampling, Tally};

use super::PairWeights;
use super::weighted::check_fit;
use crate::{Ascent, Custom, NullSample, PValue, Shape};

/// The most weights that all the sums may have together.
const MAX_WEIGHTS: usize = 1 << 25;

type Statistic<'a> = dyn Fn(&[i64]) -> f64 + Sync + Send + 'a;

/// Any function of several sums G = Σ_{u<v} w_uv (U_uv − U_vu), such as the largest of them.
///
/// The function should be on the scale of a z score or above, as values within 10⁻¹⁰ × max(1, |observed|) tie. A
/// two-sided distance is measured from 0. For one sum, [`OrderedPairs`](crate::OrderedPairs) reaches much further.
///
/// ```
/// use permstat_null::{Groups, Inference, PairTotals, PairWeights, Sides, Test};
///
/// // The better of a peak at the second group and at the third.
/// let groups = Groups::from_samples([[1.0, 2.0], [5.0, 6.0], [3.0, 4.0]])?;
/// let peaks = [PairWeights::umbrella(1), PairWeights::umbrella(2)];
/// let shape = PairTotals::new(&groups, &peaks, |sums| sums[0].max(sums[1]) as f64)?;
/// assert_eq!(shape.sums(), [8, 4]);
/// assert_eq!(Test::new(&shape, Sides::Upper).run(&Inference::exact())?.p_value()?.value(), 14.0 / 90.0);
/// # Ok::<(), permstat_null::Error>(())
/// ```
pub struct PairTotals<'a> {
    ranking: Ranking,
    set: ReferenceSet,
    sizes: Vec<u64>,
    weights: Vec<PairWeights>,
    /// For each sum, its groups u < v and their weight, where that is not 0.
    terms: Vec<Vec<(u32, u32, i64)>>,
    statistic: Box<Statistic<'a>>,
}

impl<'a> PairTotals<'a> {
    /// The shape of a `statistic` of the sums that have these `weights`.
    ///
    /// # Errors
    /// A sum could exceed 64 bits, or there are more than 2²⁵ weights in all.
    pub fn new(
        groups: &Groups,
        weights: &[PairWeights],
        statistic: impl Fn(&[i64]) -> f64 + Sync + Send + 'a,
    ) -> Result<Self> {
        let k = groups.count();
        if k.saturating_mul(k).saturating_mul(weights.len().max(1)) / 2 > MAX_WEIGHTS {
            return Err(Error::data(format!("cannot weigh all pairs of {k} groups in {} ways", weights.len())));
        }
        let sizes: Vec<u64> = groups.sizes().iter().map(|&size| size as u64).collect();
        let terms_of = |weights: &PairWeights| {
            check_fit(weights, &sizes)?;
            let pairs = (0..k).flat_map(|v| (0..v).map(move |u| (u as u32, v as u32, weights.get(u, v))));
            Ok(pairs.filter(|term| term.2 != 0).collect())
        };
        Ok(Self {
            ranking: Ranking::new(groups.values())?,
            set: ReferenceSet::labels(groups.grouping().codes()),
            terms: weights.iter().map(terms_of).collect::<Result<_>>()?,
            weights: weights.to_vec(),
            sizes,
            statistic: Box::new(statistic),
        })
    }

    /// Permutes the labels within `blocks` only. Pairs from different blocks still count, so the exact method
    /// then visits every arrangement.
    ///
    /// # Errors
    /// The blocks label another number of observations.
    pub fn within(mut self, blocks: &Grouping) -> Result<Self> {
        self.set = self.set.within(blocks)?;
        Ok(self)
    }

    /// The observed sums.
    pub fn sums(&self) -> Vec<i64> {
        let mut counts = Counts::new(self);
        counts.sums_of(self.set.observed());
        counts.sums
    }

    fn tolerance(&self) -> f64 {
        let observed = (self.statistic)(&self.sums());
        Tolerance::STATISTIC.around(observed)
    }

    fn closure(&self) -> Custom<'_> {
        let terms: usize = self.terms.iter().map(Vec::len).sum();
        let work = 50 + self.set.n() * (4 + self.sizes.len() / 2) + 2 * terms;
        let statistic = move || {
            let mut counts = Counts::new(self);
            move |labels: &[usize]| (self.statistic)(counts.sums_of(labels))
        };
        Custom::with_scratch(self.set.clone(), statistic).work(work as f64).center(0.0).tolerance(self.tolerance())
    }
}

/// Working space for the sums of an arrangement.
struct Counts<'a> {
    shape: &'a PairTotals<'a>,
    /// The observations of each group that are lower than the current block.
    lower: Vec<i64>,
    /// In row v and column u, the pairs whose value from u is strictly below that from v.
    pairs: Vec<i64>,
    sums: Vec<i64>,
}

impl<'a> Counts<'a> {
    fn new(shape: &'a PairTotals<'a>) -> Self {
        let k = shape.sizes.len();
        Self { shape, lower: vec![0; k], pairs: vec![0; k * k], sums: vec![0; shape.terms.len()] }
    }

    fn sums_of(&mut self, labels: &[usize]) -> &[i64] {
        let k = self.lower.len();
        self.lower.fill(0);
        self.pairs.fill(0);
        for block in self.shape.ranking.tie_blocks() {
            for &place in block {
                let row = &mut self.pairs[labels[place as usize] * k..][..k];
                row.iter_mut().zip(&self.lower).for_each(|(pairs, lower)| *pairs += lower);
            }
            block.iter().for_each(|&place| self.lower[labels[place as usize]] += 1);
        }
        let below = |u: u32, v: u32| self.pairs[v as usize * k + u as usize];
        for (sum, terms) in self.sums.iter_mut().zip(&self.shape.terms) {
            *sum = terms.iter().map(|&(u, v, weight)| weight * (below(u, v) - below(v, u))).sum();
        }
        &self.sums
    }
}

impl Shape for PairTotals<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let observed = (self.statistic)(&self.sums());
        let extremity = |value: f64| match tail {
            Tail::Upper => value,
            Tail::Lower => -value,
            Tail::Both(_) => value.abs(),
        };
        let is_served = Region::new(tail, 0, Center::ZERO).is_ok() && !observed.is_nan();
        if self.set.strata().len() > 1 || !is_served {
            return self.closure().exact(tail, counting);
        }
        let threshold = extremity(observed) - self.tolerance();
        let is_extreme = |sums: &[i64]| {
            let value = extremity((self.statistic)(sums));
            value >= threshold || value.is_nan()
        };
        let stratum = Stratum::new(&self.sizes, self.ranking.ties().sizes())?;
        PairSums::new(&self.weights, &stratum).share(is_extreme, counting)
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        self.closure().resample(tail, resampling)
    }

    fn work_per_resample(&self) -> f64 {
        self.closure().work_per_resample()
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        self.closure().climb(tail, ascent)
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        self.closure().sample(resampling)
    }
}

impl fmt::Debug for PairTotals<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PairTotals").field("sizes", &self.sizes).finish_non_exhaustive()
    }
}
