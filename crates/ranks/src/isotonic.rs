//! The best nondecreasing fit to the shares of a group in ordered categories.

use std::ops::Range;

/// Consecutive categories with their total, and their count in the group.
#[derive(Debug, Clone, Copy, Default)]
struct Pool {
    end: usize,
    total: u64,
    count: u64,
}

/// Pools adjacent violators: the shares of the pools rise strictly. Empty categories join a neighbour.
fn pools(totals: &[u64], counts: &[u64]) -> Vec<Pool> {
    let mut pools: Vec<Pool> = Vec::with_capacity(totals.len());
    for (end, (&total, &count)) in (1..).zip(totals.iter().zip(counts)) {
        let mut pool = Pool { end, total, count };
        let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
        while let Some(last) = pools.pop_if(|last| product(last.count, pool.total) >= product(pool.count, last.total)) {
            pool = Pool {
                end,
                total: pool.total.saturating_add(last.total),
                count: pool.count.saturating_add(last.count),
            };
        }
        pools.push(pool);
    }
    pools
}

/// The runs of categories on which the nondecreasing least-squares fit to `counts / totals`, weighted by `totals`,
/// is constant.
///
/// ```
/// assert_eq!(permstat_ranks::isotonic_blocks(&[10, 10, 10], &[4, 2, 7]), [0..2, 2..3]);
/// ```
pub fn isotonic_blocks(totals: &[u64], counts: &[u64]) -> Vec<Range<usize>> {
    pools(totals, counts).iter().scan(0, |start, pool| Some(std::mem::replace(start, pool.end)..pool.end)).collect()
}

/// The largest correlation between membership of a group and any nondecreasing, nonconstant scores of the
/// categories, of whose `totals` the group has `counts`. It is 0 where there is one category or one group.
///
/// The best scores are the isotonic fit. If that is constant they are a single step, and the result is at most 0.
///
/// ```
/// assert_eq!(permstat_ranks::max_score_correlation(&[3, 2, 3], &[0, 0, 3]), 1.0);
/// ```
pub fn max_score_correlation(totals: &[u64], counts: &[u64]) -> f64 {
    let sum = |values: &[u64]| values.iter().map(|&value| value as f64).sum::<f64>();
    let n = sum(totals);
    let members = sum(counts);
    let spread = members * (n - members);
    // n times the amount by which a count exceeds its expectation.
    let excess = |total: f64, count: f64| n * count - members * total;
    let pools = pools(totals, counts);
    if spread <= 0.0 {
        return 0.0;
    } else if pools.len() > 1 {
        let explained: f64 =
            pools.iter().map(|pool| excess(pool.total as f64, pool.count as f64).powi(2) / pool.total as f64).sum();
        return (explained / n / spread).sqrt();
    }
    let cuts = totals.iter().zip(counts).scan((0.0, 0.0), |below, (&total, &count)| {
        *below = (below.0 + total as f64, below.1 + count as f64);
        Some(*below)
    });
    let step = |(total, count): (f64, f64)| -excess(total, count) / (spread * total * (n - total)).sqrt();
    cuts.filter(|&(total, _)| total > 0.0 && total < n).map(step).reduce(f64::max).unwrap_or(0.0) + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_scores_on_a_grid_do_better() {
        let totals = [4u64, 0, 3, 5];
        for counts in [[1u64, 0, 1, 4], [2, 0, 0, 4], [4, 0, 2, 1], [3, 0, 0, 3]] {
            let correlation = |scores: [f64; 4]| {
                let dot =
                    |weights: [u64; 4], power| (0..4).map(|j| weights[j] as f64 * scores[j].powi(power)).sum::<f64>();
                let (n, members) = (12.0, dot(counts, 0));
                let covariance = n * dot(counts, 1) - members * dot(totals, 1);
                covariance / (members * (n - members) * (n * dot(totals, 2) - dot(totals, 1).powi(2))).sqrt()
            };
            let best =
                (0..=1000).map(|middle| correlation([0.0, 0.0, f64::from(middle) / 1000.0, 1.0])).fold(-1.0, f64::max);
            assert!((max_score_correlation(&totals, &counts) - best).abs() < 1e-6, "{counts:?}");
        }
    }
}
