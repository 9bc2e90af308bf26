//! The sums of the subsets of one size, by a recursion over the tie blocks.
//!
//! Taking j of a block of t equal values v can be done in C(t, j) ways, and adds jv. So the law for the size s is the
//! sum over j of the laws for s − j without that block, shifted and weighted. For a tail the blocks are cut into two
//! halves, which meet once for each way to share the size between them.

use std::ops::RangeInclusive;

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Region, Result};

use super::algebra::{Algebra, TailCount};

/// A value and the number of times that it occurs.
pub(super) type Block = (i128, u64);

/// The sum of `chosen` of the values, at most half of them.
#[derive(Debug, Clone, Hash)]
pub(super) struct Subsets {
    /// Ascending.
    pub(super) blocks: Vec<Block>,
    pub(super) chosen: u64,
}

impl Subsets {
    pub(super) fn ln_total(&self) -> f64 {
        let n = size(&self.blocks);
        if self.chosen < 64 {
            // A difference of log factorials would lose the digits that decide the width of a count.
            return (0..self.chosen).map(|k| ((n - k) as f64 / (k + 1) as f64).ln()).sum();
        }
        ln_binomial(n, self.chosen)
    }

    pub(super) fn law<A: Algebra>(&self, algebra: &A) -> Result<A::Polynomial> {
        if self.chosen == 1 {
            let one = algebra.one();
            let counts: Vec<A::Count> = self.blocks.iter().map(|&(_, count)| crate::Count::from_u64(count)).collect();
            let terms = self.blocks.iter().zip(&counts);
            return algebra.sum(terms.map(|(&(value, _), count)| (&one, value, count)));
        }
        BySize::new(algebra, &self.blocks, self.chosen..=self.chosen)?.law(algebra, self.chosen)
    }

    pub(super) fn tail<A: Algebra>(&self, algebra: &A, region: Region) -> Result<TailCount<A::Count>> {
        if self.chosen == 1 {
            return algebra.meet([&self.law(algebra)?, &algebra.one()], region);
        }
        let (lower, upper) = self.blocks.split_at(middle(&self.blocks));
        let sizes =
            |own: &[Block], other: &[Block]| self.chosen.saturating_sub(size(other))..=self.chosen.min(size(own));
        let halves = algebra.map(2, |half| {
            let (own, other) = if half == 0 { (lower, upper) } else { (upper, lower) };
            BySize::new(algebra, own, sizes(own, other))
        })?;
        let (fewest, most) = sizes(lower, upper).into_inner();
        algebra.add_tails((most - fewest + 1) as usize, |more| {
            let taken = fewest + more as u64;
            let rest = halves[1].law(algebra, self.chosen - taken)?;
            algebra.meet([&halves[0].law(algebra, taken)?, &rest], region)
        })
    }
}

pub(super) fn size(blocks: &[Block]) -> u64 {
    blocks.iter().map(|&(_, count)| count).sum()
}

/// Where to cut so that both halves have about as many ways to choose from their blocks.
pub(super) fn middle(blocks: &[Block]) -> usize {
    let bits = |&(_, count): &Block| (count as f64 + 1.0).log2();
    let mut left = blocks.iter().map(bits).sum::<f64>() / 2.0;
    let is_in_first_half = |block: &&Block| {
        left -= bits(block);
        left + bits(block) / 2.0 > 0.0
    };
    blocks.iter().take_while(is_in_first_half).count()
}

/// The laws of the subset sums for a range of sizes. The last block, whose laws are the largest, is only entered
/// on demand.
pub(super) struct BySize<A: Algebra> {
    /// The laws without the last block, from the size `fewest` on.
    laws: Vec<A::Polynomial>,
    fewest: u64,
    last_value: i128,
    /// The ways to take 0, 1, … of the last block.
    ways: Vec<A::Count>,
}

impl<A: Algebra> BySize<A> {
    /// `blocks` are ascending, and have at least as many values as the largest of the `sizes`.
    pub(super) fn new(algebra: &A, blocks: &[Block], sizes: RangeInclusive<u64>) -> Result<Self> {
        // From the middle outwards, so that an outlier spreads out only the last polynomials.
        let median = blocks.get(blocks.len() / 2).map_or(0, |&(value, _)| value);
        let mut blocks = blocks.to_vec();
        blocks.sort_by_cached_key(|&(value, _)| (value - median).abs());
        let mut entered = 0;
        let mut left = size(&blocks);
        let ways = algebra.binomials(0, 0)?;
        let mut table = Self { laws: vec![algebra.one()], fewest: 0, last_value: 0, ways };
        // Each turn enters the block before this one. Only those sizes are kept that the values `entered` can reach,
        // and from which the values `left` can still reach a wanted one.
        for (value, count) in blocks {
            table.enter(algebra, sizes.start().saturating_sub(left), entered.min(*sizes.end()))?;
            table.last_value = value;
            table.ways = algebra.binomials(count, *sizes.end())?;
            entered += count;
            left -= count;
        }
        Ok(table)
    }

    /// The law of the subsets of this `size`, with the last block.
    pub(super) fn law(&self, algebra: &A, size: u64) -> Result<A::Polynomial> {
        debug_assert!(size >= self.fewest);
        let above = (size - self.fewest) as usize;
        let taken = (above + 1).saturating_sub(self.laws.len())..self.ways.len().min(above + 1);
        algebra.sum(taken.map(|taken| (&self.laws[above - taken], taken as i128 * self.last_value, &self.ways[taken])))
    }

    /// Enters the last block. Going down in size frees each old law as soon as a new one can reuse its memory.
    fn enter(&mut self, algebra: &A, fewest: u64, most: u64) -> Result<()> {
        let mut laws = Vec::new();
        for size in (fewest..=most).rev() {
            laws.push(self.law(algebra, size)?);
            self.laws.truncate((size - self.fewest) as usize);
        }
        laws.reverse();
        self.laws = laws;
        self.fewest = fewest;
        algebra.hold(&self.laws)
    }
}
