//! Measures that divide S by a number of pairs that changes from one arrangement to the next.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::ToPrimitive;
use permstat_core::{Center, Region, Result, Tail};
use permstat_ranks::Concordance;

use crate::shapes::climbing::Edge;

/// A measure of association whose denominator depends on the pairs that are tied on both variables.
///
/// Kendall's taus and Somers' d need none of these: the margins fix their denominators, so S orders them.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PairRatio {
    /// Goodman and Kruskal's gamma: S over the pairs that are tied on neither variable.
    Gamma,
    /// Wilson's e: S over the pairs that are not tied on both.
    WilsonE,
}

/// S / (`fixed` + `slope` × the pairs tied on both), and its observed value.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ratio {
    fixed: i128,
    slope: i128,
    observed: (i128, i128),
}

impl Ratio {
    pub(super) fn new(measure: PairRatio, strata: &[Concordance]) -> Self {
        let sum = |count: fn(&Concordance) -> u128| strata.iter().map(count).sum::<u128>() as i128;
        let (denominator, slope) = match measure {
            PairRatio::Gamma => (sum(|pairs| pairs.concordant() + pairs.discordant()), 1),
            PairRatio::WilsonE => (sum(|pairs| pairs.pairs() - pairs.ties_xy()), -1),
        };
        let observed = (strata.iter().map(Concordance::s).sum(), denominator);
        Self { fixed: denominator - slope * sum(Concordance::ties_xy), slope, observed }
    }

    pub(super) fn value(&self, s: i128, tied: u128) -> f64 {
        s as f64 / self.denominator(tied) as f64
    }

    pub(super) fn observed(&self) -> f64 {
        self.observed.0 as f64 / self.observed.1 as f64
    }

    /// The values of S that make the ratio extreme, as a function of the pairs tied on both.
    pub(super) fn regions(self, tail: Tail) -> Result<impl Fn(u128) -> Region + Copy + Sync> {
        Region::new(tail, 0, Center::ZERO)?;
        let s = self.observed.0;
        Ok(move |tied| match tail {
            Tail::Upper => Region::at_least(self.least_reaching(s, tied)),
            Tail::Lower => Region::at_most(-self.least_reaching(-s, tied)),
            Tail::Both(_) => Region::beyond(self.least_reaching(s.abs(), tied), Center::ZERO),
        })
    }

    /// How near the ratio is to its tail, for splitting. `edge` is that of S over the observed denominator.
    pub(super) fn height(&self, edge: Edge, s: i128, tied: u128) -> f64 {
        let (s, bound) = match edge {
            Edge::AtLeast(bound) => (s, bound),
            Edge::AtMost(bound) => (-s, -bound),
        };
        if s >= self.least_reaching(bound, tied) { f64::INFINITY } else { self.value(s, tied) }
    }

    /// The denominator where so many pairs are `tied` on both variables, and what one more adds to it.
    pub(super) fn denominator_at(&self, tied: f64) -> (f64, f64) {
        (self.fixed as f64 + self.slope as f64 * tied, self.slope as f64)
    }

    fn denominator(&self, tied: u128) -> i128 {
        self.fixed + self.slope * tied as i128
    }

    /// The least S whose ratio reaches that of `s` over the observed denominator.
    fn least_reaching(&self, s: i128, tied: u128) -> i128 {
        let denominator = self.denominator(tied);
        let observed = self.observed.1.max(1);
        match s.checked_mul(denominator) {
            Some(product) => Integer::div_ceil(&product, &observed),
            // The quotient is no larger than the denominator, so it fits.
            None => (BigInt::from(s) * denominator).div_ceil(&observed.into()).to_i128().unwrap_or(s),
        }
    }
}
