//! Unconstrained synchronized swaps: the same number of units between every two cells that are compared.

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Cost, Limits, Tolerance};
use permstat_exact::{BigUint, Count, Share};
use permstat_null::Scheme;
use permstat_resample::Stream;

use super::cells::{Cells, pair_statistics};
use crate::Result;

/// All ways to swap v units between two cells, with one v for every pair of levels and every column.
///
/// An arrangement lists, for each pair and column, the side (0 or 1) of each unit of the two cells.
#[derive(Debug)]
pub(super) struct Swaps {
    observed: Vec<usize>,
    replicates: usize,
    /// The cells of one pair of levels.
    cells_per_pair: usize,
    /// Swapping all the other units negates a pair's differences. If that leaves the statistics alone, v stops at half,
    /// and at half each pair's first unit is always swapped.
    is_folded: bool,
    /// For each v, the logarithm of its number of arrangements.
    ln_counts: Vec<f64>,
}

impl Swaps {
    pub(super) fn new(pairs: usize, columns: usize, replicates: usize, is_folded: bool) -> Self {
        let observed = (0..2 * pairs * columns * replicates).map(|unit| unit / replicates % 2).collect();
        let mut swaps = Self { observed, replicates, cells_per_pair: 2 * columns, is_folded, ln_counts: Vec::new() };
        let ln_count = |v| {
            (0..2 * pairs * columns)
                .map(|cell| swaps.choice(cell, v))
                .map(|(n, k)| ln_binomial(n as u64, k as u64))
                .sum()
        };
        swaps.ln_counts = (0..=if is_folded { replicates / 2 } else { replicates }).map(ln_count).collect();
        swaps
    }

    /// The number of units of a cell that are free to be swapped, and how many of them are.
    fn choice(&self, cell: usize, v: usize) -> (usize, usize) {
        let pinned =
            usize::from(self.is_folded && 2 * v == self.replicates && cell.is_multiple_of(self.cells_per_pair));
        (self.replicates - pinned, v - pinned)
    }

    /// Swaps v units of each cell. `takes` hears how many units are left and how many of them are still to be swapped.
    fn fill(&self, v: usize, arrangement: &mut [usize], mut takes: impl FnMut(usize, usize, bool) -> bool) {
        for (cell, sides) in arrangement.chunks_mut(self.replicates).enumerate() {
            let (free, mut wanted) = self.choice(cell, v);
            for (side, left) in sides.iter_mut().zip((1..=self.replicates).rev()) {
                let is_swapped = left > free || takes(left, wanted, left == free);
                wanted -= usize::from(is_swapped && left <= free);
                *side = (cell % 2) ^ usize::from(is_swapped);
            }
        }
    }

    fn count(&self, v: usize) -> f64 {
        let choices = (0..self.observed.len() / self.replicates).map(|cell| self.choice(cell, v));
        choices.map(|(n, k)| binomial(n, k)).product()
    }

    /// The exact p-values of the main effect and the interaction of one response. For each v the pairs of levels are
    /// independent, so their sums are listed for half the pairs at a time.
    pub(super) fn exact(cells: &Cells, limits: &Limits) -> Result<[Share; 2]> {
        let (pairs, of_pair): (Vec<_>, _) =
            (cells.pairs().collect(), Self::new(1, cells.columns, cells.replicates, true));
        let listed = of_pair.size().powi(pairs.len().div_ceil(2) as i32) + of_pair.size() * pairs.len() as f64;
        limits.admit("counting synchronized swaps", Cost::new(listed * (200.0 + cells.work()), 48.0 * listed))?;
        let observed = cells.statistics(|_, pair, column| cells.difference(pair, column, &of_pair.observed));
        let mut hits = [BigUint::zero(), BigUint::zero()];
        let mut total = BigUint::zero();
        let mut first = 0;
        for v in 0..of_pair.ln_counts.len() {
            let numbers = first..first + of_pair.count(v) as u64;
            let lists: Vec<Vec<[f64; 2]>> =
                pairs.iter().map(|&pair| of_pair.statistics(cells, pair, numbers.clone())).collect();
            for (term, hits) in hits.iter_mut().enumerate() {
                let (front, back) = lists.split_at(lists.len() / 2);
                let front = sorted_sums(front, term);
                let back = sorted_sums(back, term);
                let threshold = Tolerance::STATISTIC.below(observed[term]);
                *hits += front
                    .iter()
                    .map(|sum| (back.len() - back.partition_point(|rest| sum + rest < threshold)) as u128)
                    .sum::<u128>();
            }
            total += BigUint::from(numbers.end - first).pow(pairs.len() as u32);
            first = numbers.end;
        }
        Ok(hits.map(|hits| Share::new(&hits, &total)))
    }

    fn statistics(&self, cells: &Cells, pair: (usize, usize), numbers: std::ops::Range<u64>) -> Vec<[f64; 2]> {
        let mut arrangement = self.observed.clone();
        let of_number = |number| {
            self.nth(number, &mut arrangement);
            let sides = arrangement.chunks(2 * self.replicates).enumerate();
            pair_statistics(&sides.map(|(column, sides)| cells.difference(pair, column, sides)).collect::<Vec<i64>>())
        };
        numbers.map(of_number).collect()
    }
}

impl Scheme for Swaps {
    fn observed(&self) -> &[usize] {
        &self.observed
    }

    fn draw(&self, stream: &mut Stream, arrangement: &mut [usize]) {
        let most = self.ln_counts.iter().copied().fold(0.0, f64::max);
        let weights = || self.ln_counts.iter().map(|ln_count| (ln_count - most).exp());
        let mut rest = stream.uniform() * weights().sum::<f64>();
        let is_reached = |weight: f64| {
            rest -= weight;
            rest < 0.0
        };
        let v = weights().position(is_reached).unwrap_or(self.replicates / 2);
        self.fill(v, arrangement, |left, wanted, _| stream.below(left) < wanted);
    }

    fn size(&self) -> f64 {
        (0..self.ln_counts.len()).map(|v| self.count(v)).sum()
    }

    fn nth(&self, mut number: u64, arrangement: &mut [usize]) {
        let mut v = 0;
        while number >= self.count(v) as u64 {
            (number, v) = (number - self.count(v) as u64, v + 1);
        }
        // The number's digits, in the base of each cell's choices, rank that cell's subset.
        let mut rank = 0;
        self.fill(v, arrangement, |left, wanted, starts_cell| {
            if starts_cell {
                let choices = binomial(left, wanted) as u64;
                (number, rank) = (number / choices, number % choices);
            }
            let passing_over = binomial(left - 1, wanted) as u64;
            rank.checked_sub(passing_over).inspect(|&rest| rank = rest).is_some()
        });
    }
}

/// Exact while it is below 2⁵³ / n.
fn binomial(n: usize, k: usize) -> f64 {
    n.checked_sub(k)
        .map_or(0.0, |rest| (1..=k.min(rest)).fold(1.0, |product, step| product * (n + 1 - step) as f64 / step as f64))
}

/// Every sum of one value of `term` from each list, ascending.
fn sorted_sums(lists: &[Vec<[f64; 2]>], term: usize) -> Vec<f64> {
    let extend = |sums: Vec<f64>, list: &Vec<[f64; 2]>| {
        sums.iter().flat_map(|sum| list.iter().map(move |value| sum + value[term])).collect()
    };
    permstat_core::describe::sorted(&lists.iter().fold(vec![0.0], extend))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    #[test]
    fn draws_are_uniform_over_the_numbered_arrangements() {
        for (swaps, size) in
            [(Swaps::new(2, 1, 2, true), 5), (Swaps::new(1, 1, 4, true), 35), (Swaps::new(1, 2, 2, false), 18)]
        {
            assert_eq!(swaps.size(), size as f64);
            let (mut arrangement, mut counts) = (swaps.observed.clone(), BTreeMap::new());
            for number in 0..size {
                swaps.nth(number, &mut arrangement);
                assert_eq!(counts.insert(arrangement.clone(), 0.0f64), None);
            }
            for number in 0..400 * size {
                swaps.draw(&mut Stream::new(3, number), &mut arrangement);
                *counts.get_mut(&arrangement).unwrap() += 1.0;
            }
            assert!(counts.values().all(|count| (count - 400.0).abs() < 80.0), "{counts:?}");
        }
    }
}
