//! The untied law of the signed-rank statistic: the coefficients of Π (1 + qʳ) over the ranks r.

use std::f64::consts::LN_2;

use permstat_core::{Result, check};

use super::level::is_within;
use crate::{Count, Counting, with_counts};

/// The largest v with P(V ≤ v) ≤ `alpha`, if there is one, for the signed-rank statistic of `n` untied values.
///
/// # Errors
/// The level is not between 0 and 1, or the law is beyond the limits.
///
/// ```
/// use permstat_exact::{Counting, linear};
///
/// assert_eq!(linear::signed_rank_lower_critical_value(10, 0.025, &Counting::default())?, Some(8));
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub fn signed_rank_lower_critical_value(n: usize, alpha: f64, counting: &Counting) -> Result<Option<u128>> {
    check::level("alpha", alpha)?;
    counting.remembered(("a critical signed rank", n, alpha.to_bits()), || {
        with_counts!(counting.width(n as f64 * LN_2), C => Ok(lower_critical_value(counts::<C>(n, counting)?, alpha)))
    })
}

fn lower_critical_value<C: Count>(mut tails: Vec<C>, alpha: f64) -> Option<u128> {
    let mut total = C::zero();
    for tail in &mut tails {
        total.add(tail);
        tail.clone_from(&total);
    }
    (tails.partition_point(|tail| is_within(tail, &total, alpha)) as u128).checked_sub(1)
}

/// The number of sign patterns with each sum from 0 to n(n + 1)/2.
pub(super) fn counts<C: Count>(n: usize, counting: &Counting) -> Result<Vec<C>> {
    let width = counting.width(n as f64 * LN_2);
    let size = n as f64;
    let cost = width.cost(size.powi(3) / 7.0, size * size);
    let meter = counting.limits().admit("the signed-rank distribution", cost)?;
    let largest = n * (n + 1) / 2;
    // The law is symmetric, so only its lower half is built.
    let mut counts = vec![C::zero(); largest / 2 + 1];
    let one = C::one();
    counts[0] = C::one();
    for rank in 1..=n {
        let mut end = counts.len().min(rank * (rank + 1) / 2 + 1);
        meter.advance(cost.work() / (size + 1.0))?;
        // From the top down, a run at a time, so that each source is read before it is changed.
        while end > rank {
            let start = (end - rank).max(rank);
            let (sources, targets) = counts[..end].split_at_mut(start);
            C::add_scaled(targets, &sources[start - rank..], &one);
            end = start;
        }
    }
    let half = counts.len();
    counts.extend_from_within(..largest + 1 - half);
    counts[half..].reverse();
    Ok(counts)
}
