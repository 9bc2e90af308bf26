//! Sums over cells as integers, so that ties are decided exactly.
//!
//! Each cell and count gets an integer key, and tables are ordered by the sums of their keys. There are three ways to
//! get them. Pearson's and Zelterman's terms are rational, and become whole on a common denominator. Those of Fisher's
//! order and of G are logarithms of integers, and are built from rounded logarithms of primes, so that equal products
//! still tie. All others, and those that do not fit, are rounded and compared with a slack.

use permstat_core::combinatorics::lcm;
use permstat_core::{Region, Result, Table, Tolerance};
use permstat_exact::table::Network;
use permstat_exact::{Counting, Share};

use super::Divergence;

/// The bits of a sum in the network, which adds `i64`, and outside it, in `i128`. Both leave seven bits to spare.
const NETWORK_BITS: f64 = 56.0;
const SUM_BITS: f64 = 120.0;

/// Up to this many observations, logarithms are built from those of the primes.
const FACTORIZED: u64 = 1 << 16;

/// What is known of the cells under the null hypothesis.
pub(super) struct Cells<'a> {
    pub(super) counts: &'a [u64],
    pub(super) expected: Vec<f64>,
    /// The largest count that each can have.
    pub(super) most: Vec<u64>,
    /// Integers in proportion to 1/expected, if they fit.
    pub(super) reciprocals: Option<Vec<u128>>,
    /// The weights of multinomial categories. Under fixed margins Σ O ln E is constant, and there are none.
    pub(super) weights: Option<&'a [u64]>,
}

/// An integer for each cell and count.
pub(super) struct Keys<'a> {
    term: Box<dyn Fn(usize, u64) -> i128 + Send + Sync + 'a>,
    /// Sums that differ by no more are tied.
    pub(super) slack: i128,
    /// The low bits that the network has no room for.
    shift: u32,
}

impl<'a> Keys<'a> {
    /// Terms whose sizes add up to at most `bound`.
    pub(super) fn new(term: impl Fn(usize, u64) -> i128 + Send + Sync + 'a, bound: f64) -> Self {
        // The cast takes a negative number to 0: sums that fit the network lose no bits.
        Self { term: Box::new(term), slack: 0, shift: (bound.log2() - NETWORK_BITS).ceil() as u32 }
    }

    pub(super) fn divergence(divergence: Divergence, cells: Cells) -> Self {
        let total: u64 = cells.counts.iter().sum();
        let exact = match divergence {
            Divergence::Pearson | Divergence::CressieRead(1.0) => Self::squares(&cells, 0),
            Divergence::Zelterman => Self::squares(&cells, 1),
            Divergence::Improbability if total <= FACTORIZED => Some(Self::logarithms(&cells, true)),
            Divergence::LikelihoodRatio | Divergence::CressieRead(0.0) if total <= FACTORIZED => {
                Some(Self::logarithms(&cells, false))
            }
            _ => None,
        };
        exact.unwrap_or_else(|| {
            let expected = cells.expected.clone();
            Self::rounded(&cells, move |cell, count| divergence.term(count, expected[cell]))
        })
    }

    /// O(O − `own`) times the cell's reciprocal, if that fits.
    pub(super) fn squares(cells: &Cells, own: i128) -> Option<Self> {
        let reciprocals = cells.reciprocals.clone()?;
        let bound: f64 =
            reciprocals.iter().zip(&cells.most).map(|(&by, &most)| by as f64 * (most as f64).powi(2)).sum();
        let term =
            move |cell: usize, count: u64| i128::from(count) * (i128::from(count) - own) * reciprocals[cell] as i128;
        (bound.log2() < SUM_BITS).then(|| Self::new(term, bound))
    }

    /// ln O! or O ln O, less O times the logarithm of any weight. Equal products give equal sums, because only the
    /// logarithms of primes are rounded.
    fn logarithms(cells: &Cells, is_factorial: bool) -> Self {
        let weights = cells.weights.unwrap_or(&[]);
        let most = cells.most.iter().max().map_or(0, |&most| most as usize);
        let largest = weights.iter().fold(most as f64 + 2.0, |largest, &weight| largest.max(weight as f64));
        let bound = largest.ln() * (cells.most.iter().map(|&most| most as f64).sum::<f64>() + 1.0);
        // The largest power of two at which any sum fits the network, so that no bits are shifted out later.
        let scale = (NETWORK_BITS - bound.log2()).floor().exp2();
        let ln_prime = |prime: u64| ((prime as f64).ln() * scale).round() as i128;

        // A sieve: each power of a prime adds the logarithm of that prime to its multiples, which leaves ln k in
        // `logs[k]`. An entry that is still 0 when its turn comes has no smaller factor, and is a prime.
        let mut logs = vec![0; most + 1];
        for prime in 2..=most {
            if logs[prime] == 0 {
                let ln = ln_prime(prime as u64);
                for power in
                    std::iter::successors(Some(prime), |power| power.checked_mul(prime).filter(|&next| next <= most))
                {
                    logs[power..].iter_mut().step_by(power).for_each(|sum| *sum += ln);
                }
            }
        }
        // From ln k to ln k! or k ln k, in place.
        for count in 1..=most {
            logs[count] = if is_factorial { logs[count] + logs[count - 1] } else { logs[count] * count as i128 };
        }
        let ln_weights: Vec<i128> =
            weights.iter().map(|&weight| factors(weight).into_iter().map(ln_prime).sum()).collect();
        Self::new(
            move |cell, count| logs[count as usize] - ln_weights.get(cell).map_or(0, |ln| ln * i128::from(count)),
            1.0,
        )
    }

    /// Convex terms that are not rational, or do not fit.
    pub(super) fn rounded(cells: &Cells, term: impl Fn(usize, u64) -> f64 + Send + Sync + 'a) -> Self {
        let size: f64 = cells.counts.iter().enumerate().map(|(cell, &count)| term(cell, count).abs()).sum();
        // One term far above the observed sum decides an upper tail, and need not use up the precision of the others.
        let ceiling =
            cells.weights.map_or(f64::MAX, |weights| 100.0 * (size + weights.len() as f64 + cells.most[0] as f64));
        let term = move |cell: usize, count: u64| term(cell, count).min(ceiling);
        // A convex term is highest at an end of its range of counts.
        let extreme = |(cell, &most): (usize, &u64)| term(cell, 0).abs().max(term(cell, most).abs()) + 1.0;
        let bound: f64 = cells.most.iter().enumerate().map(extreme).sum();
        let scale = (SUM_BITS - bound.log2()).floor().exp2();
        let keys = Self::new(move |cell, count| (term(cell, count) * scale) as i128, bound * scale);
        Self { slack: (Tolerance::SCORE.of(size + 1.0) * scale) as i128, ..keys }
    }

    #[inline]
    pub(super) fn term(&self, cell: usize, count: u64) -> i128 {
        (self.term)(cell, count)
    }

    #[inline]
    pub(super) fn sum(&self, counts: &[u64]) -> i128 {
        counts.iter().enumerate().map(|(cell, &count)| (self.term)(cell, count)).sum()
    }

    /// The share of the sums that are in `region`.
    pub(super) fn share(&self, region: Region, counting: &Counting, source: Source) -> Result<Share> {
        let term = |cell: usize, count: u64| ((self.term)(cell, count) >> self.shift) as i64;
        let cells = match source {
            Source::Margins(table) => table.counts().len(),
            Source::Multinomial(_, weights) => weights.len(),
        };
        // The shift rounds each term down by less than 1, so a region that is wider by the number of cells loses no
        // table.
        let narrow = |bound: Option<i128>| bound.map(|bound| bound >> self.shift);
        let region = match (narrow(region.lower_bound()), narrow(region.upper_bound())) {
            _ if self.shift == 0 => region,
            (Some(low), None) => Region::at_most(low).widened(cells as i128),
            (None, Some(high)) => Region::at_least(high).widened(cells as i128),
            (low, high) => Region::outside(low.unwrap_or(0), high.unwrap_or(0)).widened(cells as i128),
        };
        match source {
            Source::Margins(table) => Network::cells(table, &term).share(region, counting),
            Source::Multinomial(total, weights) => Network::multinomial(total, weights, &term).share(region, counting),
        }
    }
}

/// How the counts arise.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Margins(&'a Table),
    Multinomial(u64, &'a [u64]),
}

/// The least integers in proportion to the reciprocals of `totals`, if they fit; 0 for a total of 0.
pub(super) fn reciprocals(totals: &[u64]) -> Option<Vec<u128>> {
    let multiple = lcm(totals.iter().map(|&total| total.into()))?;
    Some(totals.iter().map(|&total| multiple.checked_div(total.into()).unwrap_or(0)).collect())
}

/// The prime factors of `number`, but for a last one that may be a product of large primes.
fn factors(mut number: u64) -> Vec<u64> {
    let mut factors = Vec::new();
    for divisor in 2..=number.isqrt().min(FACTORIZED) {
        while number.is_multiple_of(divisor) {
            factors.push(divisor);
            number /= divisor;
        }
    }
    factors.extend(Some(number).filter(|&rest| rest > 1));
    factors
}
