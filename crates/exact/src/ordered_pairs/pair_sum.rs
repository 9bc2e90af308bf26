//! The law of a weighted sum of Mann-Whitney counts, with ties and strata.

use permstat_core::{Center, Cost, Error, Region, Result, Tail, TwoSided, check};

use super::lattice::Lattice;
use super::polynomial::{Packing, Polynomial, RegionByTies};
use super::sweep::Sweep;
use super::{GaussianProduct, PairWeights, TASK};
use crate::{Count, Counting, Share, with_counts};

/// The rough size of a lattice must be this far beyond the limits for it not to be tried.
const BENEFIT_OF_DOUBT: f64 = 2.0;

/// The margins of a set of observations among which the labels are permuted.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Stratum {
    groups: Vec<u64>,
    ties: Vec<u64>,
}

impl Stratum {
    /// From the sizes of the `groups` in order, and those of the blocks of equal values, lowest first.
    ///
    /// # Errors
    /// The two add up to different totals, or to more than 2⁵³.
    pub fn new(groups: &[u64], ties: &[u64]) -> Result<Self> {
        let total = |sizes: &[u64]| sizes.iter().map(|&size| u128::from(size)).sum::<u128>();
        let n = total(groups);
        let other = total(ties);
        if n != other || n > 1 << 53 {
            return Err(Error::data(format!(
                "the groups hold {n} observations and the blocks of ties {other}: need one total, of at most 2^53"
            )));
        }
        Ok(Self { groups: groups.to_vec(), ties: occupied(ties) })
    }

    /// The sizes of the groups.
    pub fn groups(&self) -> &[u64] {
        &self.groups
    }

    /// The sizes of the blocks of equal values, without any zeros.
    pub fn ties(&self) -> &[u64] {
        &self.ties
    }
}

/// The permutation law of G = Σ_{u<v} w_uv (U_uv − U_vu), summed over strata. Its mean is 0.
///
/// With [`PairWeights::increasing`] G is Kendall's S, and the groups are the tied values of one variable.
///
/// Without ties, and for S without ties in one variable, the law is a [`GaussianProduct`]. Otherwise the blocks of
/// ties are dealt out to the groups from both ends, and the two halves meet in the middle.
///
/// ```
/// use permstat_exact::ordered_pairs::{PairSum, PairWeights, Stratum};
/// use permstat_exact::{Counting, Tail};
///
/// // Both variables have two tied pairs, and are in the same order.
/// let weights = PairWeights::increasing();
/// let strata = [Stratum::new(&[2, 2], &[2, 2])?];
/// let share = PairSum::new(&weights, &strata).p_value(4, Tail::Upper, &Counting::default())?;
/// assert_eq!(share.to_string(), "1/6");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct PairSum<'a> {
    weights: &'a PairWeights,
    strata: &'a [Stratum],
}

/// How the law of one stratum is found.
enum Engine<'a> {
    Untied(GaussianProduct),
    Tied(Lattice<'a>),
}

impl<'a> PairSum<'a> {
    /// The law with these `weights` in each of the `strata`.
    pub fn new(weights: &'a PairWeights, strata: &'a [Stratum]) -> Self {
        Self { weights, strata }
    }

    /// The share of the arrangements whose G is at least as extreme as `observed`.
    ///
    /// # Errors
    /// There are no strata, or it is beyond the limits.
    pub fn p_value(&self, observed: i128, tail: Tail, counting: &Counting) -> Result<Share> {
        // An untied G is 2 × count − degree. An `observed` of another form is left to the general engine.
        let products: Option<Vec<_>> = self.strata.iter().map(|stratum| self.untied(stratum)).collect();
        if let Some(product) = products.and_then(|products| products.into_iter().reduce(GaussianProduct::times))
            && observed.unsigned_abs() <= product.degree()
            && observed.unsigned_abs() % 2 == product.degree() % 2
        {
            return product.p_value(product.degree().saturating_add_signed(observed) / 2, tail, counting);
        }
        match tail {
            Tail::Both(TwoSided::Likelihood) => self.count(Question::AsRare(observed), false, counting),
            _ => {
                let region = Region::new(tail, observed, Center::ZERO)?;
                self.count(Question::Within(&|_| region), false, counting)
            }
        }
    }

    /// The share of the arrangements whose G lies in the `region` for their number of pairs that are tied on both
    /// group and value. That orders tables by Goodman and Kruskal's gamma, or by Wilson's e.
    ///
    /// # Errors
    /// There are no strata, or it is beyond the limits.
    pub fn share_given_ties(&self, region: impl Fn(u64) -> Region + Sync, counting: &Counting) -> Result<Share> {
        self.count(Question::Within(&region), true, counting)
    }

    /// The law of (G + its largest value)/2, where that is a product.
    fn untied(&self, stratum: &Stratum) -> Option<GaussianProduct> {
        let Stratum { groups, ties } = stratum;
        let is_untied = |sizes: &[u64]| sizes.iter().all(|&size| size <= 1);
        match (self.weights.direction(groups.len()), self.weights.peak()) {
            (Some(_), _) if is_untied(ties) => Some(GaussianProduct::multinomial(groups)),
            (Some(_), _) if is_untied(groups) => Some(GaussianProduct::multinomial(ties)),
            (None, Some(peak)) if is_untied(ties) => Some(GaussianProduct::umbrella(groups, peak)),
            _ => None,
        }
    }

    /// The engine for a `stratum`, and a cost that it is unlikely to stay below. A product is priced when it runs.
    fn engine(&self, stratum: &Stratum, packing: Packing, counting: &Counting) -> (Engine<'a>, Cost) {
        if let Some(product) = self.untied(stratum) {
            return (Engine::Untied(product), Cost::new(0.0, 0.0));
        }
        let priced = |lattice: Lattice<'a>| {
            let (steps, additions) = lattice.size(packing);
            let width = counting.width(GaussianProduct::multinomial(&lattice.groups).ln_total());
            let listing = lattice.cost_of_steps(steps, width);
            let work = listing.work() + width.cost(2.0 * additions, 0.0).work();
            (Engine::Tied(lattice), Cost::new(work / BENEFIT_OF_DOUBT, listing.memory() / BENEFIT_OF_DOUBT))
        };
        let mut groups = stratum.groups.clone();
        let blocks = stratum.ties.clone();
        let Some(direction) = self.weights.direction(groups.len()) else {
            return priced(Lattice { groups, blocks, weights: Some(self.weights) });
        };
        if direction < 0 {
            groups.reverse();
        }
        // S is symmetric in its two variables, so either may be dealt out to the other.
        let groups = occupied(&groups);
        let exchanged = priced(Lattice { groups: blocks.clone(), blocks: groups.clone(), weights: None });
        let direct = priced(Lattice { groups, blocks, weights: None });
        if exchanged.1.work() < direct.1.work() { exchanged } else { direct }
    }

    /// `None` if a key could exceed 61 bits.
    fn packing(&self, with_ties: bool) -> Option<Packing> {
        let sum = |term: &dyn Fn(&Stratum) -> u128| self.strata.iter().map(term).fold(0, u128::saturating_add);
        let bound = sum(&|stratum| self.weights.bound(&stratum.groups));
        let squares = sum(&|stratum| stratum.ties.iter().map(|&size| u128::from(size).pow(2)).sum());
        let per_tie = if with_ties { bound.checked_mul(2)?.checked_add(1)? } else { 0 };
        let fits = per_tie.checked_mul(squares)?.checked_add(bound)? < 1 << 61;
        fits.then_some(Packing { bound: bound as i64, per_tie: per_tie as i64 })
    }

    fn count(&self, question: Question, with_ties: bool, counting: &Counting) -> Result<Share> {
        check::at_least(1, "strata", self.strata.len())?;
        let limits = counting.limits();
        let packing = self.packing(with_ties).ok_or_else(|| limits.refuse(TASK, Cost::new(f64::INFINITY, 0.0)))?;
        let (engines, costs): (Vec<Engine>, Vec<Cost>) =
            self.strata.iter().map(|stratum| self.engine(stratum, packing, counting)).unzip();
        let memory = costs.iter().map(|cost| cost.memory()).fold(0.0, f64::max);
        let meter = limits.admit(TASK, Cost::new(costs.iter().map(|cost| cost.work()).sum(), memory))?;
        let width = counting.width(engines.iter().map(Engine::ln_total).sum());
        let sweep = Sweep { width, meter: &meter };
        with_counts!(width, C => question.answer::<C>(&engines, packing, &sweep, counting))
    }
}

enum Question<'a> {
    Within(&'a RegionByTies<'a>),
    /// The values that are no more probable than this one.
    AsRare(i128),
}

impl Question<'_> {
    fn answer<C: Count>(
        &self,
        engines: &[Engine],
        packing: Packing,
        sweep: &Sweep,
        counting: &Counting,
    ) -> Result<Share> {
        if let (Self::Within(region), [Engine::Tied(lattice)]) = (self, engines) {
            let steps = lattice.steps::<C>(packing.per_tie, sweep.width, sweep.meter)?;
            let total = C::multinomial(lattice.groups.iter().copied());
            return Ok(Share::new(&sweep.extreme_paths(steps, packing, region)?, &total));
        }
        // The last stratum is kept out of the product, as a tail needs no more than to meet it with the others.
        let mut earlier = Polynomial::<C>::one();
        let mut last = Polynomial::one();
        for engine in engines {
            earlier = sweep.convolve(&earlier, &last)?;
            last = engine.law(packing, sweep, counting)?;
        }
        match *self {
            Self::Within(region) => {
                let total = C::total(&earlier.counts).times(&C::total(&last.counts));
                Ok(Share::new(&sweep.meet(&[earlier], &[last], packing, region)?, &total))
            }
            Self::AsRare(observed) => {
                let Polynomial { keys, counts } = sweep.convolve(&last, &earlier)?;
                let place = keys.binary_search_by_key(&observed, |&key| key.into());
                Ok(Share::no_more_probable(&counts, place.map_or(&C::zero(), |place| &counts[place])))
            }
        }
    }
}

impl Engine<'_> {
    fn ln_total(&self) -> f64 {
        match self {
            Self::Untied(product) => product.ln_total(),
            Self::Tied(lattice) => GaussianProduct::multinomial(&lattice.groups).ln_total(),
        }
    }

    fn law<C: Count>(&self, packing: Packing, sweep: &Sweep, counting: &Counting) -> Result<Polynomial<C>> {
        match self {
            Self::Tied(lattice) => sweep.law(lattice.steps(packing.per_tie, sweep.width, sweep.meter)?),
            Self::Untied(product) => {
                let counts: Vec<C> = product.counts(counting.limits())?.iter().map(C::from_big).collect();
                let degree = product.degree() as i64;
                Ok(Polynomial { keys: (-degree..=degree).step_by(2).collect(), counts })
            }
        }
    }
}

/// The `sizes` that are not 0.
fn occupied(sizes: &[u64]) -> Vec<u64> {
    sizes.iter().copied().filter(|&size| size > 0).collect()
}
