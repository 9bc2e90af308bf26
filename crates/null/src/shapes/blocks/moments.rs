//! The exact moments of the objects' total likeness.

use std::collections::BTreeMap;

use permstat_core::{Cost, Limits, Result};
use permstat_exact::blocks::{BlockDesign, Likeness, Margin};
use permstat_moments::{Moments, PowerSums};

const TASK: &str = "finding the moments over the orders in blocks";

/// The likeness summed over all pairs of scores from different blocks, which is n times the mean. It is `None` if
/// it overflows, or if the likeness is not a sum over pairs.
pub(super) fn total_over_pairs(design: &BlockDesign) -> Option<i128> {
    let margins = design.margins();
    match design.likeness() {
        Likeness::Products => {
            let total = |margin: &Margin| margin.iter().map(|&(score, count)| score * count as i64).sum();
            Some(Likeness::Products.of(&margins.iter().map(total).collect::<Vec<i64>>()))
        }
        Likeness::Nearness => {
            let mut pooled = margins.concat();
            pooled.sort_unstable();
            Some(margins.iter().map(|margin| distances(margin)).sum::<i128>() - distances(&pooled))
        }
        costs @ Likeness::Costs(_) => {
            let mut total = 0i128;
            for (later, margin) in margins.iter().enumerate() {
                for &(first, count) in margins[..later].iter().flatten() {
                    let row: i128 =
                        margin.iter().map(|&(score, count)| costs.gain(&[first], score) * i128::from(count)).sum();
                    total = total.checked_add(row.checked_mul(count.into())?)?;
                }
            }
            Some(total)
        }
        _ => None,
    }
}

/// The sum of the distances between all pairs of ascending scores.
fn distances(scores: &[(i64, u64)]) -> i128 {
    let mut below = 0;
    let mut their_sum = 0;
    let mut distances = 0;
    for (score, count) in scores.iter().map(|&(score, count)| (i128::from(score), i128::from(count))) {
        distances += count * (below * score - their_sum);
        (below, their_sum) = (below + count, their_sum + count * score);
    }
    distances
}

/// The moments, but for a shift of the mean.
pub(super) fn moments(design: &BlockDesign, limits: &Limits) -> Result<Moments> {
    let margins = design.margins();
    match design.likeness() {
        Likeness::Products => {
            let sums = |margin: &Margin| {
                PowerSums::of_counted(margin.iter().map(|&(score, count)| ((score - margin[0].0) as f64, count as f64)))
            };
            Ok(Moments::block_products(&margins.iter().map(sums).collect::<Vec<_>>()))
        }
        Likeness::Nearness => Ok(of_distances(design, limits)?.affine(-1.0, 0.0)),
        Likeness::Unanimity => {
            let [mean, variance, third] = design.unanimity().moments();
            Ok(Moments::new(mean, variance, third))
        }
        costs => {
            // The sums of the products of the blocks' sizes, one, two and three at a time.
            let [_, pairs, triples] = margins
                .iter()
                .map(|margin| margin.len() as f64)
                .fold([0.0; 3], |[one, two, three], size| [one + size, two + one * size, three + two * size]);
            let calls = (margins.len() as f64).powi(3) / 6.0;
            let meter = limits.admit(TASK, Cost::new(30.0 * pairs + 0.1 * triples + 200.0 * calls, 16.0 * pairs))?;
            let counts: Vec<Vec<u64>> =
                margins.iter().map(|margin| margin.iter().map(|entry| entry.1).collect()).collect();
            let score = |(block, at): (usize, usize)| margins[block][at].0;
            let gain = |earlier, later| costs.gain(&[score(earlier)], score(later)) as f64;
            let moments = Moments::blocks_while(&counts, &gain, &|| meter.goes_on());
            meter.advance(0.0).map(|()| moments)
        }
    }
}

fn of_distances(design: &BlockDesign, limits: &Limits) -> Result<Moments> {
    let mut kinds = BTreeMap::<&Margin, f64>::new();
    design.margins().iter().for_each(|margin| *kinds.entry(margin).or_default() += 1.0);
    let mut scores: Vec<i64> = kinds.keys().copied().flatten().map(|entry| entry.0).collect();
    scores.sort_unstable();
    scores.dedup();
    let cells = (kinds.len() * scores.len()) as f64;
    let meter = limits.admit(TASK, Cost::new(3.0 * cells * (kinds.len() as f64).powi(2), 8.0 * cells))?;
    let n = design.n() as f64;
    let shares = |margin: &Margin| {
        let mut ahead = margin.iter().peekable();
        let mut below = 0;
        let share = |&score: &i64| {
            below += ahead.next_if(|entry| entry.0 == score).map_or(0, |entry| entry.1);
            below as f64 / n
        };
        scores.iter().map(share).collect()
    };
    let kinds: Vec<(f64, Vec<f64>)> = kinds.into_iter().map(|(margin, blocks)| (blocks, shares(margin))).collect();
    let gaps: Vec<f64> = scores.windows(2).map(|pair| (pair[1] - pair[0]) as f64).collect();
    let moments = Moments::block_distances_while(n, &gaps, &kinds, &|| meter.goes_on());
    meter.advance(0.0).map(|()| moments)
}
