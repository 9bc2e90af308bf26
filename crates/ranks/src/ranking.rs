//! The order and the ties of a sample, from which every kind of rank follows.

use permstat_core::{Error, Grouping, Result, check};

use crate::sort::{key_of, order_and_runs};
use crate::{Ties, scores};

/// Which ranks equal values get.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum TieRule {
    /// The mean of their places: 1, 2.5, 2.5, 4.
    #[default]
    Average,
    /// The lowest of their places: 1, 2, 2, 4.
    Min,
    /// The highest of their places: 1, 3, 3, 4.
    Max,
    /// The place among the distinct values: 1, 2, 2, 3.
    Dense,
    /// Their places in order of appearance, which SciPy calls `ordinal`: 1, 2, 3, 4.
    First,
    /// Their places in reverse order of appearance: 1, 3, 2, 4.
    Last,
}

permstat_core::named!(TieRule, "ties", {
    Average => "average",
    Min => "min",
    Max => "max",
    Dense => "dense",
    First => "first",
    Last => "last",
});

/// A sample sorted once. Ranks and scores come back in the order of the observations.
///
/// ```
/// use permstat_ranks::{Ranking, TieRule};
///
/// let ranking = Ranking::new(&[7.0, 2.0, 7.0, 9.0])?;
/// assert_eq!(ranking.midranks(), [2.5, 1.0, 2.5, 4.0]);
/// assert_eq!(ranking.doubled(), [5, 2, 5, 8]);
/// assert_eq!(ranking.ranks(TieRule::Max), [3.0, 1.0, 3.0, 4.0]);
/// assert_eq!(ranking.ties().sizes(), [1, 2, 1]);
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ranking {
    order: Vec<u32>,
    codes: Vec<u32>,
    ties: Ties,
}

impl Ranking {
    /// Ranks `values`, lowest first.
    ///
    /// # Errors
    /// A value is NaN or infinite, or there are 2³² or more.
    pub fn new(values: &[f64]) -> Result<Self> {
        Self::of_variable("the data", values)
    }

    /// Ranks integers, such as decimals on a common scale.
    ///
    /// # Errors
    /// There are 2³² or more.
    pub fn from_integers(values: &[i64]) -> Result<Self> {
        Self::by_key(values.len(), |place| values[place] as u64 ^ 1 << 63)
    }

    /// Ranks the observations by the order of their labels.
    ///
    /// # Errors
    /// There are 2³² or more.
    pub fn from_grouping(grouping: &Grouping) -> Result<Self> {
        let codes = grouping.codes();
        Self::by_key(codes.len(), |place| codes[place] as u64)
    }

    /// Ranks computed values, such as residuals or distances, whose last digits are rounding error.
    ///
    /// A block of ties takes all values within the absolute `tolerance` of its lowest, so that it cannot creep.
    ///
    /// # Errors
    /// The tolerance is negative or NaN, or as for [`new`](Self::new).
    pub fn with_tolerance(values: &[f64], tolerance: f64) -> Result<Self> {
        if tolerance.is_nan() || tolerance < 0.0 {
            return Err(Error::setting("tolerance", format!("must be 0 or more, not {tolerance}")));
        }
        check::finite("the data", values)?;
        check_length(values.len())?;
        let (mut order, _) = order_and_runs(values.len(), |place| key_of(values[place]));
        let mut sizes = Vec::new();
        let mut rest = &mut order[..];
        while let Some(&first) = rest.first() {
            let is_near = |&&place: &&u32| values[place as usize] - values[first as usize] <= tolerance;
            let size = rest.iter().take_while(is_near).count();
            let (block, later) = rest.split_at_mut(size);
            block.sort_unstable();
            sizes.push(size as u64);
            rest = later;
        }
        Ok(Self::assemble(order, sizes))
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.order.len()
    }

    /// The observations' places, from 0, in ascending order of value. Tied ones are in order of appearance.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// For each observation, the number of distinct values below it: its dense rank less 1.
    pub fn codes(&self) -> &[u32] {
        &self.codes
    }

    /// The sizes of the blocks of equal values.
    pub fn ties(&self) -> &Ties {
        &self.ties
    }

    /// The places of the observations in each block of equal values, lowest block first.
    pub fn tie_blocks(&self) -> impl Iterator<Item = &[u32]> {
        let mut rest = &self.order[..];
        self.ties.sizes().iter().filter_map(move |&size| rest.split_off(..size as usize))
    }

    /// The ranks, from 1, under a rule for ties.
    pub fn ranks(&self, rule: TieRule) -> Vec<f64> {
        let mut ranks = vec![0.0; self.n()];
        let mut below = 0;
        for (code, block) in self.tie_blocks().enumerate() {
            let lowest = below + 1;
            let highest = below + block.len();
            for (offset, &place) in block.iter().enumerate() {
                ranks[place as usize] = match rule {
                    TieRule::Average => (lowest + highest) as f64 / 2.0,
                    TieRule::Min => lowest as f64,
                    TieRule::Max => highest as f64,
                    TieRule::Dense => (code + 1) as f64,
                    TieRule::First => (lowest + offset) as f64,
                    TieRule::Last => (highest - offset) as f64,
                };
            }
            below = highest;
        }
        ranks
    }

    /// The ranks, equal values sharing the mean of their places.
    pub fn midranks(&self) -> Vec<f64> {
        self.by_block(self.ties.doubled_midranks(), |rank| rank as f64 / 2.0)
    }

    /// Twice the midranks, which are integers.
    pub fn doubled(&self) -> Vec<i64> {
        self.by_block(self.ties.doubled_midranks(), |rank| rank)
    }

    /// Twice the midranks less n + 1: the number of values below each less the number above it.
    pub fn centered(&self) -> Vec<i64> {
        self.by_block(self.ties.centered_midranks(), |rank| rank)
    }

    /// The scores φ(i/(n + 1)) of the places i = 1..n, averaged over ties. See [`scores`] for the usual φ.
    pub fn scores(&self, function: impl Fn(f64) -> f64) -> Vec<f64> {
        self.averaged(&scores::at_places(self.n(), function))
    }

    /// Gives each observation the score of its place in the order, averaged over ties.
    ///
    /// # Errors
    /// There is not one score for each place.
    pub fn assign(&self, scores: &[f64]) -> Result<Vec<f64>> {
        check::same_length(("the data", self.n()), ("the list of scores", scores.len()))?;
        Ok(self.averaged(scores))
    }

    pub(crate) fn of_variable(variable: &str, values: &[f64]) -> Result<Self> {
        check::finite(variable, values)?;
        Self::by_key(values.len(), |place| key_of(values[place]))
    }

    pub(crate) fn into_ties(self) -> Ties {
        self.ties
    }

    fn averaged(&self, mut scores: &[f64]) -> Vec<f64> {
        let blocks = self.ties.sizes().iter().filter_map(|&size| scores.split_off(..size as usize));
        let means: Vec<f64> = blocks.map(|block| block.iter().sum::<f64>() / block.len() as f64).collect();
        self.codes.iter().map(|&code| means[code as usize]).collect()
    }

    fn by_block<T>(&self, ranks: impl Iterator<Item = i64>, convert: impl Fn(i64) -> T) -> Vec<T> {
        if self.ties.any() {
            let ranks: Vec<i64> = ranks.collect();
            return self.codes.iter().map(|&code| convert(ranks[code as usize])).collect();
        }
        // Untied doubled ranks rise by 2, which saves a cache miss per observation.
        let lowest = { ranks }.next().unwrap_or(0);
        self.codes.iter().map(|&code| convert(lowest + 2 * i64::from(code))).collect()
    }

    fn by_key(n: usize, key: impl Fn(usize) -> u64) -> Result<Self> {
        check_length(n)?;
        let (order, sizes) = order_and_runs(n, key);
        Ok(Self::assemble(order, sizes))
    }

    fn assemble(order: Vec<u32>, sizes: Vec<u64>) -> Self {
        let mut codes = vec![0; order.len()];
        let mut places = order.iter();
        for (code, &size) in sizes.iter().enumerate() {
            for &place in places.by_ref().take(size as usize) {
                codes[place as usize] = code as u32;
            }
        }
        Self { order, codes, ties: Ties::from_sizes(sizes) }
    }
}

fn check_length(n: usize) -> Result<()> {
    match u32::try_from(n) {
        Ok(_) => Ok(()),
        Err(_) => Err(Error::data(format!("cannot rank {n} values: the most is {}", u32::MAX))),
    }
}

/// Twice each observation's midrank within its own block.
///
/// # Errors
/// The lengths differ, or as for [`Ranking::new`].
///
/// ```
/// use permstat_ranks::Grouping;
///
/// let blocks = Grouping::from_labels(["a", "b", "a", "b"]);
/// assert_eq!(permstat_ranks::doubled_ranks_within(&[5.0, 1.0, 4.0, 1.0], &blocks)?, [4, 3, 2, 3]);
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
pub fn doubled_ranks_within(values: &[f64], blocks: &Grouping) -> Result<Vec<i64>> {
    blocks.check(values.len(), 0)?;
    let ranking = Ranking::new(values)?;
    let mut ranks = vec![0; values.len()];
    let mut seen = vec![0; blocks.count()];
    let block_of = |place: u32| blocks.codes()[place as usize];
    // A doubled midrank is the count below, plus the count at or below, plus 1.
    for tied in ranking.tie_blocks() {
        tied.iter().for_each(|&place| ranks[place as usize] = seen[block_of(place)] + 1);
        tied.iter().for_each(|&place| seen[block_of(place)] += 1);
        tied.iter().for_each(|&place| ranks[place as usize] += seen[block_of(place)]);
    }
    Ok(ranks)
}
