//! The sums of small subsets, with any one value left out.

use permstat_core::combinatorics::{gcd, ln_binomial};
use permstat_core::{Cost, Limits, Region, Result};

use crate::{Count, Share};

const TASK: &str = "counting the sums of subsets";

/// Counts the subsets of up to some size by their sum, once, and then answers for the values less any one of them in
/// time proportional to the size. This is the conditional null distribution of every location of a map.
///
/// ```
/// use permstat_exact::{Limits, Region, SubsetTable};
///
/// // Of the three pairs from 1, 2 and 4, two add up to 5 or more.
/// let table = SubsetTable::new(&[1, 2, 3, 4], 2, &Limits::default())?;
/// assert_eq!(table.share(3, 2, Region::at_least(5)).map(|share| share.to_string()), Some("2/3".into()));
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SubsetTable {
    least: i128,
    step: i128,
    /// For each size, the subsets whose sum is at most so many steps above the least possible.
    at_most: Vec<Vec<u128>>,
}

impl SubsetTable {
    /// For subsets of `values` with up to `size` members.
    ///
    /// # Errors
    /// The table is beyond the limits, or there are more than 2¹²⁸ subsets of one size.
    pub fn new(values: &[i64], size: usize, limits: &Limits) -> Result<Self> {
        let mut sorted: Vec<i128> = values.iter().map(|&value| value.into()).collect();
        sorted.sort_unstable();
        let least = sorted.first().copied().unwrap_or(0);
        let size = size.min(values.len());
        let step = sorted.iter().fold(0, |step, value| gcd(step, (value - least) as u128)).max(1) as i128;
        let ties = || sorted.chunk_by(|a, b| a == b).map(|tied| ((tied[0] - least) / step, tied.len()));
        let cells = |steps: i128| (size * (size + 1) / 2) as f64 * (steps + 1) as f64;
        let additions: f64 = ties().map(|(steps, count)| cells(steps) * count.min(size) as f64).sum();
        let highest = ties().next_back().map_or(0, |(steps, _)| steps);
        let fits = ln_binomial(values.len() as u64, size.min(values.len() / 2) as u64) < 127.0 * std::f64::consts::LN_2;
        if !fits {
            return Err(limits.refuse(TASK, Cost::new(f64::INFINITY, 0.0)));
        }
        let meter = limits.admit(TASK, Cost::new(2.0 * additions, 16.0 * cells(highest)))?;

        let mut counts = vec![vec![1u128]; 1];
        counts.resize(size + 1, Vec::new());
        // `counts` has the subsets of the lower values, by size and sum. The largest size goes first, so that the
        // smaller ones that it reads are still without this value.
        for (steps, count) in ties() {
            meter.advance(cells(steps) * count.min(size) as f64)?;
            let steps = steps as usize;
            let ways = u128::binomials(count as u64, size as u64);
            for members in (1..=size).rev() {
                let (smaller, larger) = counts.split_at_mut(members);
                larger[0].resize(members * steps + 1, 0);
                for (taken, ways) in ways.iter().enumerate().take(members + 1).skip(1) {
                    u128::add_scaled(&mut larger[0][taken * steps..], &smaller[members - taken], ways);
                }
            }
        }
        for counts in &mut counts {
            (1..counts.len()).for_each(|sum| counts[sum] += counts[sum - 1]);
        }
        Ok(Self { least, step, at_most: counts })
    }

    /// The share of the subsets of this `size` whose sum is in `region`, when one of the values, `left_out`, is not
    /// available. It is `None` for a size beyond the table.
    pub fn share(&self, left_out: i64, size: usize, region: Region) -> Option<Share> {
        self.at_most.get(size)?;
        let at_most = |bound: i128| self.count_at_most(left_out.into(), size, bound);
        let total = at_most(i128::MAX);
        let below = region.lower_bound().map_or(0, at_most);
        let above = region.upper_bound().map_or(0, |bound| total.wrapping_sub(at_most(bound.saturating_sub(1))));
        Some(Share::new(&below.wrapping_add(above), &total))
    }

    /// Inclusion and exclusion: the subsets that hold the value are those one smaller that do not, shifted by it.
    fn count_at_most(&self, left_out: i128, size: usize, bound: i128) -> u128 {
        (0..=size).rev().fold(0u128, |holding, copies| {
            let members = (size - copies) as i128;
            let counts = &self.at_most[size - copies];
            let steps = bound.saturating_sub(copies as i128 * left_out + members * self.least).div_euclid(self.step);
            let all = if steps < 0 { 0 } else { counts[steps.min(counts.len() as i128 - 1) as usize] };
            all.wrapping_sub(holding)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_share_is_that_of_enumeration() {
        let values = [-3, 9, 0, 0, 3, 0, 15, 9, 6];
        let table = SubsetTable::new(&values, 5, &Limits::default()).unwrap();
        for (left_out, size, bound) in
            (0..9).flat_map(|at| (0..=5).flat_map(move |size| (-8..40).map(move |bound| (at, size, bound))))
        {
            let region = Region::outside(bound - 7, bound);
            let subsets = || (0u32..512).filter(|subset| subset >> left_out & 1 == 0 && subset.count_ones() == size);
            let sum = |subset: u32| (0..9).filter(|at| subset >> at & 1 == 1).map(|at| i128::from(values[at])).sum();
            let hits = subsets().filter(|&subset| region.contains(sum(subset))).count() as u64;
            assert_eq!(
                table.share(values[left_out], size as usize, region),
                Some(Share::new(&hits, &(subsets().count() as u64)))
            );
        }
    }
}
