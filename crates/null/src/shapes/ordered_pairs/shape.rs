//! The shape of Kendall's S and of other sums of Mann-Whitney counts.

use std::borrow::Cow;

use permstat_core::{Center, Grouping, Groups, Limits, Probability, Region, Result, Table, Tail, check};
use permstat_exact::ordered_pairs::{PairSum, Stratum};
use permstat_exact::{Counting, Share};
use permstat_ranks::{Concordance, Ranking, Ties};
use permstat_resample::{Resampling, Stream, Tally};

use super::approximations;
use super::height::{self, OfPairs};
use super::ratio::Ratio;
use super::sampler::{FEW_GROUPS, Sampler, Scratch};
use super::weighted::WeightMatrix;
use super::{PairRatio, PairWeights};
use crate::shapes::climbing::Edge;
use crate::{Ascent, Departure, NullSample, PValue, Shape};

/// Kendall's S, or any sum G = Σ_{u<v} w_uv (U_uv − U_vu) of the Mann-Whitney counts of pairs of groups.
///
/// One variable is permuted against the other, so the p-values are conditional on the ties in both. With blocks,
/// both the pairs and the permutations stay within them. The null mean is 0. The statistic and the exact
/// method work on a table's counts as they are; a resample takes time in proportion to their total.
///
/// ```
/// use permstat_null::{Inference, OrderedPairs, PairRatio, Sides, Table, Test};
///
/// let table = Table::from_rows(&[[3, 1, 0], [1, 2, 3]])?;
/// let shape = OrderedPairs::from_table(&table)?.ordered_by(PairRatio::Gamma);
/// assert_eq!(shape.observed(), 17);
/// let verdict = Test::new(&shape, Sides::Ordered).run(&Inference::exact())?;
/// assert_eq!(verdict.p_value()?.to_string(), "0.06190 (exact, 13/210)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct OrderedPairs<'a> {
    layout: Layout<'a>,
    observed: i128,
    /// What orders the arrangements, where S alone does not.
    ratio: Option<Ratio>,
}

#[derive(Debug, Clone)]
enum Layout<'a> {
    Kendall(Cow<'a, [Concordance]>),
    /// Each stratum has the sizes of its groups, and its ties.
    Weighted {
        weights: PairWeights,
        matrix: WeightMatrix,
        strata: Vec<(Vec<u64>, Ties)>,
    },
}

impl<'a> OrderedPairs<'a> {
    /// Kendall's S of two columns.
    ///
    /// # Errors
    /// The lengths differ, or a value is not finite.
    pub fn new(x: &[f64], y: &[f64]) -> Result<Self> {
        Ok(Self::kendall(vec![Concordance::new(x, y)?].into()))
    }

    /// Kendall's S of a table whose rows and columns are in ascending order.
    ///
    /// # Errors
    /// The table does not have two factors.
    pub fn from_table(table: &Table) -> Result<Self> {
        Ok(Self::kendall(vec![Concordance::from_table(table)?].into()))
    }

    /// Kendall's S of pairs that have been counted already.
    pub fn from_concordance(pairs: &'a Concordance) -> Self {
        Self::kendall(std::slice::from_ref(pairs).into())
    }

    /// The sum of Kendall's S over independent `strata`.
    ///
    /// # Errors
    /// There are none.
    pub fn from_strata(strata: &'a [Concordance]) -> Result<Self> {
        check::at_least(1, "strata", strata.len())?;
        Ok(Self::kendall(strata.into()))
    }

    /// G with these `weights`.
    ///
    /// # Errors
    /// G could exceed 64 bits, or the weights of more than 4,096 groups are not all 1.
    pub fn from_groups(groups: &Groups, weights: &PairWeights) -> Result<Self> {
        Self::weighted(groups, weights, vec![(groups.values().to_vec(), groups.grouping().codes().to_vec())])
    }

    /// The sum of G over `blocks`.
    ///
    /// # Errors
    /// The blocks label another number of observations, or as for [`from_groups`](Self::from_groups).
    pub fn from_groups_within(groups: &Groups, weights: &PairWeights, blocks: &Grouping) -> Result<Self> {
        blocks.check(groups.n(), 0)?;
        let values = blocks.split(groups.values().iter().copied());
        let codes = blocks.split(groups.grouping().codes().iter().copied());
        Self::weighted(groups, weights, values.into_iter().zip(codes).collect())
    }

    /// Orders the arrangements by a `ratio` instead of by S. A two-sided distance is still measured from 0. It has
    /// no effect on a sum with other weights than [`PairWeights::increasing`].
    #[must_use]
    pub fn ordered_by(mut self, ratio: PairRatio) -> Self {
        if let Layout::Kendall(strata) = &self.layout {
            // No pair is tied on both unless each variable has ties, and then S orders the ratio.
            let can_vary = strata.iter().any(|pairs| pairs.x_margin().any() && pairs.y_margin().any());
            self.ratio = can_vary.then(|| Ratio::new(ratio, strata));
        }
        self
    }

    /// The observed S or G.
    pub fn observed(&self) -> i128 {
        self.observed
    }

    /// Its permutation variance.
    pub fn variance(&self) -> f64 {
        match &self.layout {
            Layout::Kendall(strata) => strata.iter().map(Concordance::variance).sum(),
            Layout::Weighted { matrix, strata, .. } => {
                strata.iter().map(|(sizes, ties)| matrix.variance(sizes, ties)).sum()
            }
        }
    }

    /// The observed value in standard deviations; NaN if it cannot vary.
    pub fn z(&self) -> f64 {
        self.observed as f64 / self.variance().sqrt()
    }

    fn kendall(strata: Cow<'a, [Concordance]>) -> Self {
        Self { observed: strata.iter().map(Concordance::s).sum(), layout: Layout::Kendall(strata), ratio: None }
    }

    /// Each stratum has its values and their groups.
    fn weighted(groups: &Groups, weights: &PairWeights, strata: Vec<(Vec<f64>, Vec<usize>)>) -> Result<Self> {
        if weights.direction(groups.count()) == Some(1) {
            let concordance = |(values, codes): &(Vec<f64>, Vec<usize>)| {
                Concordance::new(&codes.iter().map(|&code| code as f64).collect::<Vec<_>>(), values)
            };
            return Ok(Self::kendall(strata.iter().map(concordance).collect::<Result<_>>()?));
        }
        let sizes: Vec<u64> = groups.sizes().iter().map(|&size| size as u64).collect();
        let matrix = WeightMatrix::new(weights, &sizes)?;
        let mut observed = 0;
        let mut margins = Vec::new();
        for (values, codes) in strata {
            let ranking = Ranking::new(&values)?;
            let ascending: Vec<u32> = ranking.order().iter().map(|&place| codes[place as usize] as u32).collect();
            observed += i128::from(matrix.sum(&ascending, ranking.ties(), &mut Vec::new()));
            let mut sizes = vec![0; sizes.len()];
            codes.iter().for_each(|&code| sizes[code] += 1);
            margins.push((sizes, ranking.ties().clone()));
        }
        let layout = Layout::Weighted { weights: weights.clone(), matrix, strata: margins };
        Ok(Self { layout, observed, ratio: None })
    }

    fn admitted_samplers(&self, resampling: &Resampling) -> Result<Vec<Sampler<'_>>> {
        let samplers = self.samplers()?;
        samplers.iter().try_for_each(|sampler| sampler.admit(resampling.limits_used()))?;
        Ok(samplers)
    }

    fn samplers(&self) -> Result<Vec<Sampler<'_>>> {
        match &self.layout {
            Layout::Kendall(strata) => {
                strata.iter().map(|pairs| Sampler::kendall(pairs, self.ratio.is_some())).collect()
            }
            Layout::Weighted { matrix, strata, .. } => {
                Ok(strata.iter().map(|(sizes, ties)| Sampler::weighted(sizes, ties, matrix)).collect())
            }
        }
    }
}

/// The function that draws the statistic and the pairs tied on both variables, summed over the strata.
fn drawing(samplers: &[Sampler]) -> impl FnMut(&mut Stream) -> (i128, u128) {
    let mut scratch = Scratch::default();
    move |stream| {
        let draws = samplers.iter().map(|sampler| sampler.draw(stream, &mut scratch));
        draws.fold((0, 0), |(sum, tied), draw| (sum + draw.0, tied + draw.1))
    }
}

impl Shape for OrderedPairs<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let (weights, strata): (_, Result<Vec<Stratum>>) = match &self.layout {
            Layout::Kendall(strata) => {
                let margins = |pairs: &Concordance| Stratum::new(pairs.x_margin().sizes(), pairs.y_margin().sizes());
                (&PairWeights::increasing(), strata.iter().map(margins).collect())
            }
            Layout::Weighted { weights, strata, .. } => {
                (weights, strata.iter().map(|(sizes, ties)| Stratum::new(sizes, ties.sizes())).collect())
            }
        };
        let strata = strata?;
        let law = PairSum::new(weights, &strata);
        match self.ratio.map(|ratio| ratio.regions(tail)).transpose()? {
            Some(region) => law.share_given_ties(|tied| region(tied.into()), counting),
            None => counting.remembered(("ordered pairs", weights, &strata, self.observed, tail), || {
                law.p_value(self.observed, tail, counting)
            }),
        }
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = Region::new(tail, self.observed, Center::ZERO)?;
        let by_ties = self.ratio.map(|ratio| ratio.regions(tail)).transpose()?;
        let samplers = self.admitted_samplers(resampling)?;
        resampling.tally(self.work_per_resample(), || {
            let mut draw = drawing(&samplers);
            move |stream: &mut Stream| {
                let (sum, tied) = draw(stream);
                by_ties.map_or(region, |region| region(tied)).contains(sum)
            }
        })
    }

    fn work_per_resample(&self) -> f64 {
        self.samplers().map_or(f64::INFINITY, |samplers| samplers.iter().map(Sampler::work).sum())
    }

    fn pace(&self) -> f64 {
        // Sorting few distinct labels takes a pass for each halving of their number, however long the block is.
        let has_few = |pairs: &Concordance| pairs.x_margin().distinct().max(pairs.y_margin().distinct()) <= FEW_GROUPS;
        if self.ratio.is_some() && matches!(&self.layout, Layout::Kendall(strata) if strata.iter().all(has_few)) {
            0.25
        } else {
            1.0
        }
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        let Layout::Kendall(strata) = &self.layout else { return Ok(None) };
        approximations::saddlepoint(strata, self.observed, self.ratio, tail, limits).map(Some)
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        false
    }

    fn departure(&self) -> Option<Departure> {
        Some(match &self.layout {
            Layout::Kendall(strata) => approximations::departure(strata),
            Layout::Weighted { weights, strata, .. } => approximations::departure_of_weighted(weights, strata),
        })
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        let samplers = self.samplers()?;
        let Some(edges) = Edge::of(Region::new(tail, self.observed, Center::ZERO)?, self.observed) else {
            return Ok(Some(ascent.certain()));
        };
        ascent.admit(samplers.iter().map(|sampler| sampler.ties.n() as f64).sum(), 0.0)?;
        let matrix = if let Layout::Weighted { matrix, .. } = &self.layout { Some(matrix) } else { None };
        let layout = height::Layout::new(&samplers, matrix)?;
        let height = |edge: Edge| OfPairs {
            layout: &layout,
            follows_ties: self.ratio.is_some(),
            height: move |sum, tied| self.ratio.map_or_else(|| edge.height(sum), |ratio| ratio.height(edge, sum, tied)),
        };
        // A ratio is compared by a division of 128 bits.
        let pace = if self.ratio.is_some() { 3.0 } else { 2.0 };
        ascent.tails(&layout.climb().pace(pace), edges, height).map(Some)
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let samplers = self.admitted_samplers(resampling)?;
        let values = resampling.collect(self.work_per_resample(), || {
            let mut draw = drawing(&samplers);
            move |stream: &mut Stream| {
                let (sum, tied) = draw(stream);
                self.ratio.map_or(sum as f64, |ratio| ratio.value(sum, tied))
            }
        })?;
        let observed = self.ratio.map_or(self.observed as f64, |ratio| ratio.observed());
        Ok(Some(NullSample::new(observed, values)))
    }
}
