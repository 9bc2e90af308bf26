//! The sum of absolute differences between two blocks, in polynomial time.
//!
//! The scores of both blocks are met in ascending order. Each is matched with a waiting score of the other block, or
//! waits itself, and every waiting score adds the next gap to the sum. One block has a surplus of waiting scores that
//! the position fixes, so the state is the number of further waiting pairs.

use permstat_core::combinatorics::{gcd, ln_factorial};
use permstat_core::{Cost, Limits, Region, Result};

use super::design::objects;
use super::{Margin, TASK};
use crate::{Count, Counting, Share, Width, with_counts};

/// A score, the block that has it, and how often.
type Run = (i64, usize, u64);

/// The share of the orders for which minus the sum is in `region`.
pub(super) fn share(margins: [&Margin; 2], ln_distinct: f64, region: Region, counting: &Counting) -> Result<Share> {
    // The sweep tells equal scores apart, so its counts can be far larger than the terms of the fraction.
    let has_fraction = !matches!(counting.width(ln_distinct), Width::Double | Width::Wide);
    let width = counting.clone().fraction(has_fraction).width(ln_factorial(objects(margins[0])));
    with_counts!(width, C => {
        let law = law::<C>(margins, width, counting.limits())?;
        let extreme = law.iter().filter(|(sum, _)| region.contains(-sum));
        Ok(Share::new(&C::total(extreme.map(|atom| &atom.1)), &C::total(law.iter().map(|atom| &atom.1))))
    })
}

/// The sums, with their counts among the n! orders.
pub(super) fn law<C: Count>(margins: [&Margin; 2], width: Width, limits: &Limits) -> Result<Vec<(i128, C)>> {
    let n = objects(margins[0]);
    let mut runs: Vec<Run> =
        (0..2).flat_map(|block| margins[block].iter().map(move |&(score, count)| (score, block, count))).collect();
    runs.sort_unstable();
    let gap = |run: usize| runs.get(run + 1).map_or(0, |next| next.0.abs_diff(runs[run].0));
    let unit = (0..runs.len()).fold(0, |unit, run| gcd(unit, gap(run).into())).max(1) as u64;
    let (cost, range) = cost(&runs, n, |run| gap(run) / unit, width);
    let meter = limits.admit(TASK, Cost::new(cost.work(), cost.memory() + 32.0 * range))?;

    // By the number of waiting pairs, the counts of the units of gap that such pairs have crossed.
    let mut states = vec![vec![C::one()]];
    let mut seen = [0u64; 2];
    let mut least = 0;
    for (run, &(_, block, count)) in runs.iter().enumerate() {
        for _ in 0..count {
            meter.advance(cost.work() / (2.0 * n as f64 + 1.0))?;
            let surplus = seen[1 - block].saturating_sub(seen[block]);
            seen[block] += 1;
            states = after_score(&states, surplus as usize, most_pairs(seen, n) as usize);
        }
        // The surplus crosses the gap in every order, and each waiting pair crosses it twice more.
        least += i128::from(gap(run)) * i128::from(seen[0].abs_diff(seen[1]));
        for (pairs, counts) in states.iter_mut().enumerate() {
            counts.splice(..0, std::iter::repeat_n(C::zero(), pairs * (gap(run) / unit) as usize));
        }
    }
    let sums = (0..).map(|units: i128| least + 2 * units * i128::from(unit));
    Ok(sums.zip(states.swap_remove(0)).collect())
}

/// The most pairs that can wait when so many of each block's `n` scores have been `seen`. A waiting score needs a
/// partner that is still to come.
fn most_pairs([a, b]: [u64; 2], n: u64) -> u64 {
    a.min(b).min(n - a.max(b))
}

/// The cost of the counts in the sweep, and the number of sums at its end. A run is followed by so many `units` of gap.
fn cost(runs: &[Run], n: u64, units: impl Fn(usize) -> u64, width: Width) -> (Cost, f64) {
    let mut seen = [0; 2];
    let mut range = 1.0;
    let mut additions = 0.0;
    for (run, &(_, block, count)) in runs.iter().enumerate() {
        let before = most_pairs(seen, n);
        seen[block] += count;
        additions += count as f64 * (1.0 + before.max(most_pairs(seen, n)) as f64) * (range + 20.0);
        range += units(run) as f64 * most_pairs(seen, n) as f64;
    }
    let most = runs.iter().scan([0; 2], |seen, &(_, block, count)| {
        let other = seen[1 - block];
        seen[block] += count;
        Some(seen[block].min(other).min(n - other))
    });
    (width.cost(2.0 * additions, range * (2.0 + most.max().unwrap_or(0) as f64)), range)
}

/// The states after a score, when the other block has this `surplus` of waiting ones.
fn after_score<C: Count>(states: &[Vec<C>], surplus: usize, most_pairs: usize) -> Vec<Vec<C>> {
    let state = |pairs: usize| {
        // By waiting, the score makes a new pair only with one of the surplus.
        let (waited, matched) = if surplus > 0 { (pairs.checked_sub(1), pairs) } else { (Some(pairs), pairs + 1) };
        let mut counts = waited.and_then(|from| states.get(from)).cloned().unwrap_or_default();
        if let Some(source) = states.get(matched) {
            counts.resize(counts.len().max(source.len()), C::zero());
            // It can be matched with any waiting score of the other block.
            C::add_scaled(&mut counts, source, &C::from_u64((matched + surplus) as u64));
        }
        counts
    };
    (0..=most_pairs).map(state).collect()
}
