//! The untied law of Spearman's Σ i π(i).
//!
//! The first half of the rows takes some set of the ranks, and the second half the rest; given the set, the two
//! sums are independent. Counted from its least value, the law of a half is a palindrome, and it stays the same when
//! its set is moved along or reflected. So one law serves all sets of one pattern, and half of each product is enough.

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Cost, Error, Limits, Result, parallel};
use rustc_hash::FxHashMap;

/// No sum takes more than a third of the orders, so up to here a half's counts fit 32 bits and their products 64.
const MOST: usize = 26;

/// The steps of one multiplication and addition in a dot product.
const PRODUCT_STEPS: f64 = 0.3;

/// For each pattern of ranks, as a bit mask, the counts of its sums from the least on.
type ByPattern = FxHashMap<u32, Box<[u32]>>;

/// The number of orders of `n` with each sum, from the least to the largest.
pub(super) fn counts(n: usize, limits: &Limits) -> Result<Vec<u128>> {
    let cost = cost(n);
    let meter = limits.admit("the distribution of Spearman's statistic", cost)?;
    if n > MOST {
        return Err(Error::setting("n", format!("must be at most {MOST}, not {n}")));
    }
    let n = n as u32;
    let half = n / 2;
    // The laws of the lower half of the rows, built up one row at a time. If n is odd the upper half has one more.
    let mut lower = ByPattern::from_iter([(0, [1].into())]);
    for size in 1..=half {
        lower = next_laws(&lower, n, size);
        meter.advance(0.1 * cost.work() / 2f64.powi((half - size + 1) as i32))?;
    }
    let longer = (n % 2 == 1).then(|| next_laws(&lower, n, half + 1));
    let upper = longer.as_ref().unwrap_or(&lower);
    let all = (1u32 << n) - 1;
    let length = ((n * n * n - n) / 6 + 1) as usize;
    let add_sets = |sets: std::ops::Range<u64>| {
        let mut counts = vec![0u128; length];
        for set in sets.map(|set| set as u32).filter(|set| set.count_ones() == half) {
            let rest = all ^ set;
            let weight = orbit(set, n);
            if weight > 0 {
                // The rows of the upper half are numbered from `half`, which adds that many times each of its ranks.
                let least = least_sum(set) + least_sum(rest) + half * ranks(rest).sum::<u32>();
                let start = (least - least_sum(all)) as usize;
                add_product(&mut counts[start..], &lower[&pattern(set)], &upper[&pattern(rest)], weight);
            }
        }
        Ok(counts)
    };
    let mut counts = vec![0; length];
    let absorb = |more: Vec<u128>| counts.iter_mut().zip(more).for_each(|(count, more)| *count += more);
    parallel::pieces(0..1 << n, (0.85 * cost.work() / f64::from(all + 1), 1), &meter, add_sets, absorb)?;
    // The sets that stood in for their mirror images have the mirrored law.
    Ok(counts.iter().zip(counts.iter().rev()).map(|(count, mirrored)| (count + mirrored) / 2).collect())
}

/// One set of each orbit takes half a product of two laws, each of about n³/24 counts.
fn cost(n: usize) -> Cost {
    let sets = ln_binomial(n.min(2000) as u64, n.min(2000) as u64 / 2).exp();
    let size = n as f64;
    let length = size.powi(3) / 24.0;
    let (orbits, layers) = if n.is_multiple_of(2) { (sets / 4.0, 1.6) } else { (sets / 2.0, 2.0) };
    let work = orbits * length * length / 2.0 * PRODUCT_STEPS + sets * size * length / 4.0;
    Cost::new(work, layers * sets / 4.0 * (4.0 * length + 100.0))
}

/// The members of a `set`, ascending.
fn ranks(mut set: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let rank = (set != 0).then(|| set.trailing_zeros());
        set &= set.wrapping_sub(1);
        rank
    })
}

/// With the rows numbered from 0: the highest row takes the lowest rank.
fn least_sum(set: u32) -> u32 {
    ranks(set).zip((0..set.count_ones()).rev()).map(|(rank, row)| rank * row).sum()
}

/// The set moved down to 0, or its reflection if that is the smaller number.
fn pattern(set: u32) -> u32 {
    let lowered = |set: u32| set.checked_shr(set.trailing_zeros()).unwrap_or(0);
    lowered(set).min(lowered(set.reverse_bits()))
}

/// How many sets this one stands for, or 0 if another stands for it. Reflecting the ranks mirrors a set's law, and
/// so does exchanging two equal halves.
fn orbit(set: u32, n: u32) -> u128 {
    let reflected = set.reverse_bits() >> (32 - n);
    let exchange = if n.is_multiple_of(2) { (1 << n) - 1 } else { 0 };
    let images = [set, reflected, set ^ exchange, reflected ^ exchange];
    if images.iter().any(|&image| image < set) {
        return 0;
    }
    4 / images.iter().filter(|&&image| image == set).count() as u128
}

/// The laws of the patterns of `size` among `n` ranks, from those that lack the rank of the highest row.
fn next_laws(laws: &ByPattern, n: u32, size: u32) -> ByPattern {
    let is_pattern = |&set: &u32| set.count_ones() == size && pattern(set) == set;
    // A pattern starts at rank 0, so it is odd.
    let sets: Vec<u32> = (1..1 << n).step_by(2).filter(is_pattern).collect();
    let law = |place: usize| {
        let set = sets[place];
        let least = least_sum(sets[place]);
        let largest: u32 = ranks(set).zip(0..).map(|(rank, row)| rank * row).sum();
        let mut counts = vec![0; (largest - least + 1) as usize];
        for rank in ranks(set) {
            let rest = set ^ 1 << rank;
            let start = (least_sum(rest) + (size - 1) * rank - least) as usize;
            counts[start..].iter_mut().zip(&laws[&pattern(rest)]).for_each(|(count, more)| *count += more);
        }
        (set, counts.into_boxed_slice())
    };
    parallel::map(sets.len(), law).into_iter().collect()
}

/// Adds `weight` times the product of two palindromes. A palindrome is its own reverse, so each coefficient is a
/// plain dot product.
fn add_product(counts: &mut [u128], first: &[u32], second: &[u32], weight: u128) {
    let last = first.len() + second.len() - 2;
    for power in 0..=last / 2 {
        let skipped = (power + 1).saturating_sub(second.len());
        let partners = &second[second.len() - 1 + skipped - power..];
        let products = first[skipped..].iter().zip(partners).map(|(&a, &b)| u64::from(a) * u64::from(b));
        let count = weight * u128::from(products.fold(0, u64::wrapping_add));
        counts[power] += count;
        if 2 * power < last {
            counts[last - power] += count;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Counting;
    use crate::linear::{LinearSum, Summand};

    #[test]
    fn spearman_s_law_is_that_of_the_general_recursion() {
        for n in [4, 7, 10, 11] {
            let ranks: Vec<(i64, u64)> = (0..n).map(|rank| (rank, 1)).collect();
            let sum = LinearSum::new([Summand::products(&ranks, &ranks).unwrap()]).unwrap();
            let general = sum.law::<u128>(&Counting::default()).unwrap();
            let counts = super::counts(n as usize, &Limits::default()).unwrap();
            assert_eq!(general, (general[0].0..).zip(counts).collect::<Vec<_>>());
        }
    }
}
