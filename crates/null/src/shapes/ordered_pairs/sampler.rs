//! Random values of the statistic in one stratum.

use std::borrow::Cow;

use permstat_core::{Cost, Limits, Result};
use permstat_ranks::{Concordance, Ties, inversions_between};
use permstat_resample::Stream;

use super::PairWeights;
use super::weighted::{Gains, WeightMatrix};

/// Up to this many groups, running gains are quicker than sorting the blocks of ties.
pub(super) const FEW_GROUPS: usize = 16;

/// The steps that shuffling takes for one observation.
const SHUFFLING: f64 = 3.0;

/// A plan that depends on the margins alone, so that a table and its observations give the same draws.
pub(super) struct Sampler<'a> {
    /// The sizes of the groups whose labels are shuffled.
    pub(super) groups: &'a [u64],
    pub(super) ties: &'a Ties,
    counter: PairCounter<'a>,
}

enum PairCounter<'a> {
    Gains(Cow<'a, WeightMatrix>),
    /// With the number of untied pairs where none is tied on both variables.
    Inversions(i128),
}

/// Working space, which carries nothing from one draw to the next.
#[derive(Default)]
pub(super) struct Scratch {
    labels: Vec<u32>,
    gains: Gains,
}

impl<'a> Sampler<'a> {
    pub(super) fn weighted(groups: &'a [u64], ties: &'a Ties, matrix: &'a WeightMatrix) -> Self {
        Self { groups, ties, counter: PairCounter::Gains(Cow::Borrowed(matrix)) }
    }

    /// For Kendall's S, and `with_ties` also for the pairs tied on both variables.
    pub(super) fn kendall(pairs: &'a Concordance, with_ties: bool) -> Result<Self> {
        let x = pairs.x_margin();
        let y = pairs.y_margin();
        let (groups, ties) = if x.distinct() <= y.distinct() { (x.sizes(), y) } else { (y.sizes(), x) };
        let counter = if groups.len() <= FEW_GROUPS && ties.any() && !with_ties {
            PairCounter::Gains(Cow::Owned(WeightMatrix::new(&PairWeights::increasing(), groups)?))
        } else {
            PairCounter::Inversions((pairs.concordant() + pairs.discordant()) as i128 - pairs.ties_xy() as i128)
        };
        Ok(Self { groups, ties, counter })
    }

    /// Fails if the labels that a draw shuffles would exceed the memory limit, or be too many to count in 32 bits.
    pub(super) fn admit(&self, limits: &Limits) -> Result<()> {
        let n = self.ties.n();
        let work = if n > u32::MAX.into() { f64::INFINITY } else { 0.0 };
        let admitted = limits.admit("shuffling the observations", Cost::new(work, 16.0 * n as f64));
        admitted.map(drop).map_err(|error| error.suggesting("asymptotic"))
    }

    /// The steps of one draw.
    pub(super) fn work(&self) -> f64 {
        let n = self.ties.n() as f64;
        let counting = match &self.counter {
            PairCounter::Gains(matrix) => matrix.work(),
            PairCounter::Inversions(_) => {
                let sorting = 3.0 * (n / self.ties.distinct() as f64).log2();
                2.0 + 0.6 * (self.groups.len() as f64).log2() + sorting
            }
        };
        20.0 + n * (SHUFFLING + counting.max(0.0))
    }

    /// The statistic of a random arrangement, and its pairs tied on both variables if they were asked for.
    pub(super) fn draw(&self, stream: &mut Stream, Scratch { labels, gains }: &mut Scratch) -> (i128, u128) {
        labels.clear();
        for (label, &size) in (0..).zip(self.groups) {
            labels.extend(std::iter::repeat_n(label, size as usize));
        }
        stream.shuffle(labels);
        self.count(labels, gains)
    }

    /// As [`draw`](Self::draw), for the `groups` of the observations in ascending order of value.
    pub(super) fn value(&self, groups: &[usize], Scratch { labels, gains }: &mut Scratch) -> (i128, u128) {
        labels.clear();
        labels.extend(groups.iter().map(|&group| group as u32));
        self.count(labels, gains)
    }

    fn count(&self, labels: &mut [u32], gains: &mut Gains) -> (i128, u128) {
        match &self.counter {
            PairCounter::Gains(matrix) => (matrix.sum(labels, self.ties, gains).into(), 0),
            PairCounter::Inversions(untied) => {
                let (discordant, tied) = inversions_between(labels, self.ties);
                (untied + i128::from(tied) - 2 * i128::from(discordant), tied.into())
            }
        }
    }
}
