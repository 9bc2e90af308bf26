//! Moments over the tables with fixed one-way margins (Mielke & Berry 1988).
//!
//! Σ O²/E adds a weight for each ordered pair of observations in one cell. Its mth power is a sum over m pairs, whose
//! mean depends only on which of the 2m observations are the same, and is then a product over the factors. The raw
//! moments cancel heavily, so they are kept as integers over a common denominator.

use std::collections::BTreeMap;

use num_bigint::BigInt;
use num_rational::Ratio;
use num_traits::{One, ToPrimitive, Zero};
use permstat_core::{Cost, Limits, Result, Table};

use crate::Moments;

/// The connected sets of some pairs, each with its numbers of pairs and of distinct observations.
type Pattern = Vec<(u32, u64)>;

/// The moments of Pearson's statistic in a table of any number of factors. Empty categories are ignored.
///
/// ```
/// use permstat_moments::{Limits, Table};
///
/// let table = Table::from_rows(&[[3, 1, 2], [0, 4, 1]])?;
/// let moments = permstat_moments::table::pearson(&table, &Limits::default())?;
/// assert!((moments.mean() - 2.0 * 11.0 / 10.0).abs() < 1e-14);
/// # Ok::<(), permstat_moments::Error>(())
/// ```
///
/// # Errors
/// The table is empty, or has so many categories that it is beyond the limits.
pub fn pearson(table: &Table, limits: &Limits) -> Result<Moments> {
    moments(table, true, limits)
}

/// The moments of Zelterman's statistic.
///
/// # Errors
/// As for [`pearson`].
pub fn zelterman(table: &Table, limits: &Limits) -> Result<Moments> {
    moments(table, false, limits)
}

fn moments(table: &Table, pairs_itself: bool, limits: &Limits) -> Result<Moments> {
    let margins = table.without_empty()?.margins();
    let n = table.total();
    let categories: f64 = margins.iter().map(|margin| margin.len() as f64).sum();
    let words = margins.iter().flatten().map(|&total| (total as f64).log2()).sum::<f64>() / 20.0;
    limits.admit("the moments of chi-square", Cost::new(1e3 * categories * (100.0 + words), 0.0))?;

    let most = n.min(6);
    let others = margins.len() as u32 - 1;
    let cubes: BigInt = margins.iter().flatten().map(|&total| BigInt::from(total).pow(3)).product();
    let denominator = cubes * falling(n, most).pow(others);
    let [first, second, third] = [1, 2, 3].map(|order| {
        let term = |(pattern, count): (Pattern, u32)| {
            let distinct: u64 = pattern.iter().map(|set| set.1).sum();
            if distinct > n {
                return BigInt::zero();
            }
            let placements: BigInt = margins.iter().map(|margin| placements(&pattern, margin)).product();
            placements * falling(n - distinct, most - distinct).pow(others) * count
        };
        patterns(order, pairs_itself).into_iter().map(term).sum::<BigInt>() * BigInt::from(n).pow(others * order as u32)
    });
    let over =
        |numerator: BigInt, power| Ratio::new_raw(numerator, denominator.pow(power)).to_f64().unwrap_or(f64::NAN);
    Ok(Moments::new(
        over(&first - &denominator * if pairs_itself { n } else { 0 }, 1),
        over(&second * &denominator - &first * &first, 2),
        over((third * &denominator - second * &first * 3) * &denominator + first.pow(3) * 2, 3),
    ))
}

fn falling(n: u64, length: u64) -> BigInt {
    (0..length).map(|taken| n.saturating_sub(taken)).product()
}

/// The patterns of so many `pairs`, each with the number of ways in which their observations can coincide to give it.
fn patterns(pairs: usize, pairs_itself: bool) -> BTreeMap<Pattern, u32> {
    // A partition numbers the observation at each end of each pair, in the order in which they first appear.
    let mut partitions: Vec<Vec<usize>> = vec![vec![0]];
    for _ in 1..2 * pairs {
        let longer = |ends: &Vec<usize>| {
            let fresh = ends.iter().max().map_or(0, |last| last + 1);
            (0..=fresh).map(|next| [&ends[..], &[next]].concat()).collect::<Vec<_>>()
        };
        partitions = partitions.iter().flat_map(longer).collect();
    }
    partitions.retain(|ends| pairs_itself || ends.chunks(2).all(|pair| pair[0] != pair[1]));
    let mut patterns = BTreeMap::new();
    for ends in partitions {
        // The connected sets so far, each as its number of pairs and a mask of its observations.
        let mut sets: Vec<(u32, u32)> = Vec::new();
        for pair in ends.chunks(2) {
            let members = 1 << pair[0] | 1 << pair[1];
            let touching = sets.extract_if(.., |set| set.1 & members != 0);
            let joined = touching.fold((1, members), |a, b| (a.0 + b.0, a.1 | b.1));
            sets.push(joined);
        }
        let mut pattern: Pattern = sets.iter().map(|set| (set.0, set.1.count_ones().into())).collect();
        pattern.sort_unstable();
        *patterns.entry(pattern).or_default() += 1;
    }
    patterns
}

/// The ways to put each set into one category, each pair weighing 1/total, times the product of the cubed totals.
fn placements(pattern: &Pattern, margin: &[u64]) -> BigInt {
    let subsets = 1usize << pattern.len();
    let mut placed = vec![BigInt::zero(); subsets];
    placed[0] = BigInt::one();
    // `placed` has, for each subset of the sets, the ways to put it into the categories so far.
    for &total in margin {
        let here = |subset: usize| {
            let sets = pattern.iter().enumerate().filter(|(set, _)| subset >> set & 1 == 1);
            let (pairs, distinct) = sets.fold((0, 0), |sum, (_, set)| (sum.0 + set.0, sum.1 + set.1));
            falling(total, distinct) * BigInt::from(total).pow(3 - pairs)
        };
        let ways: Vec<BigInt> = (0..subsets).map(here).collect();
        let extend =
            |all: usize| (0..=all).filter(|new| new & all == *new).map(|new| &placed[all ^ new] * &ways[new]).sum();
        placed = (0..subsets).map(extend).collect();
    }
    placed.swap_remove(subsets - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tiny_table_has_the_moments_of_its_two_values() {
        // The statistic is 4 in a third of the arrangements, and otherwise 0.
        let moments = pearson(&Table::from_rows(&[[2, 0], [0, 2]]).unwrap(), &Limits::default()).unwrap();
        let found = [moments.mean(), moments.variance(), moments.skewness()];
        for (found, expected) in found.iter().zip([4.0 / 3.0, 32.0 / 9.0, 0.5f64.sqrt()]) {
            assert!((found - expected).abs() < 1e-14);
        }
    }

    #[test]
    fn billions_have_the_moments_of_the_limit() {
        let table = Table::new(&[2, 3, 2], (1..=12).map(|count| count << 32).collect()).unwrap();
        let moments = pearson(&table, &Limits::default()).unwrap();
        assert!((moments.variance() - 14.0).abs() < 1e-7);
        assert!((moments.skewness() - (8.0f64 / 7.0).sqrt()).abs() < 1e-7);
    }
}
