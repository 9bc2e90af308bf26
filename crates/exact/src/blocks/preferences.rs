//! The agreement of judges on paired comparisons (Kendall & Babington Smith 1940).

use std::f64::consts::LN_2;

use permstat_core::{Cost, Limits, ReferenceSet, Result};
use rustc_hash::FxHashMap;

use super::TASK;
use super::design::ln_orders;
use crate::{Count, Counting, Enumeration, Share, Width, with_counts};

/// A null hypothesis for the sum over all pairs of objects of v², where v is the number of judges who prefer the one
/// object less the number who prefer the other.
///
/// ```
/// use permstat_exact::Counting;
/// use permstat_exact::blocks::Preferences;
///
/// // Two judges agree on all three pairs of three objects.
/// let coins = Preferences::Coins { judges: 2, pairs: 3 };
/// assert_eq!(coins.at_least(12, &Counting::default())?.to_string(), "1/8");
/// let rankings = Preferences::Rankings(vec![vec![0, 1, 2]; 2]);
/// assert_eq!(rankings.at_least(12, &Counting::default())?.to_string(), "1/6");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preferences {
    /// Each judge's ranks of the same objects are in a random order.
    Rankings(Vec<Vec<usize>>),
    /// Each comparison by each judge is the toss of a fair coin.
    Coins {
        /// The number of judges.
        judges: u64,
        /// The number of pairs of objects.
        pairs: u64,
    },
}

impl Preferences {
    /// The share of the arrangements in which Σ v² is at least `bound`.
    ///
    /// # Errors
    /// The count is beyond the limits, or cancelled.
    pub fn at_least(&self, bound: i128, counting: &Counting) -> Result<Share> {
        let width = counting.width(self.ln_total());
        with_counts!(width, C => {
            let law = self.law::<C>(width, counting.limits())?;
            let extreme = law.iter().filter(|atom| atom.0 >= bound).map(|atom| &atom.1);
            Ok(Share::new(&C::total(extreme), &C::total(law.iter().map(|atom| &atom.1))))
        })
    }

    pub(super) fn ln_total(&self) -> f64 {
        match self {
            Self::Rankings(rankings) => rankings.iter().skip(1).map(|ranks| ln_rankings(ranks)).sum(),
            Self::Coins { judges, pairs } => *judges as f64 * *pairs as f64 * LN_2,
        }
    }

    pub(super) fn law<C: Count>(&self, width: Width, limits: &Limits) -> Result<Vec<(i128, C)>> {
        match self {
            Self::Rankings(rankings) => of_rankings(rankings, width, limits),
            Self::Coins { judges, pairs } => of_coins(*judges, *pairs, width, limits),
        }
    }
}

fn ln_rankings(ranks: &[usize]) -> f64 {
    let mut ranks = ranks.to_vec();
    ranks.sort_unstable();
    ln_orders(ranks.chunk_by(|a, b| a == b).map(|ties| ties.len() as u64).collect::<Vec<_>>().into_iter())
}

fn of_coins<C: Count>(judges: u64, pairs: u64, width: Width, limits: &Limits) -> Result<Vec<(i128, C)>> {
    // v² is the parity of the judges plus a multiple of this.
    let (parity, step) = if judges.is_multiple_of(2) { (0, 4) } else { (1, 8) };
    let range = 1.0 + pairs as f64 * (judges as f64).powi(2) / step as f64;
    let additions = range * (judges as f64 / 2.0 + 1.0) / 2.0;
    let meter = limits.admit(TASK, width.cost(additions * pairs as f64, 4.0 * range))?;
    let shift = |minority: u64| (((judges - 2 * minority).pow(2) - parity) / step) as usize;
    let ways = C::binomials(judges, judges / 2);
    let mut counts = vec![C::one()];
    // The pairs are independent, so each convolves the counts with the law of one v².
    for _ in 0..pairs {
        meter.advance(width.cost(additions, 0.0).work().floor())?;
        let mut next = vec![C::zero(); counts.len() + shift(0)];
        for (minority, ways) in (0..).zip(&ways) {
            let sides = C::from_u64(if 2 * minority == judges { 1 } else { 2 });
            C::add_scaled(&mut next[shift(minority)..], &counts, &ways.times(&sides));
        }
        counts = next;
    }
    Ok((0..).map(|steps: u64| i128::from(parity * pairs + step * steps)).zip(counts).collect())
}

/// One judge's preference in each pair of objects: 1, −1, or 0 for a tie.
fn signs(ranks: &[usize]) -> impl Iterator<Item = i32> {
    (0..ranks.len()).flat_map(move |at| ranks[..at].iter().map(move |other| ranks[at].cmp(other) as i32))
}

/// Adds one judge at a time, the state being the vector v.
fn of_rankings<C: Count>(rankings: &[Vec<usize>], width: Width, limits: &Limits) -> Result<Vec<(i128, C)>> {
    let Some((first, others)) = rankings.split_first() else { return Ok(vec![(0, C::one())]) };
    let pairs = first.len() as f64 * (first.len() as f64 - 1.0) / 2.0;
    let orders: Vec<f64> = others.iter().map(|ranks| ln_rankings(ranks).exp()).collect();
    let most = orders.iter().copied().fold(1.0, f64::max);
    let meter = limits.admit(TASK, Cost::new(3.0 * most * pairs, most * (40.0 + 4.0 * pairs)))?;
    let storing = 60.0 + 3.0 * pairs;
    let scoring = 8.0 + pairs / 2.0;
    let bytes = 2.0 * (width.cost(0.0, 2.0).memory() + 48.0 + 4.0 * pairs);
    let mut states: FxHashMap<Box<[i32]>, C> = [(signs(first).collect(), C::one())].into_iter().collect();
    let mut law = FxHashMap::<i64, C>::default();
    for (judge, ranks) in others.iter().enumerate() {
        let is_last = judge + 1 == others.len();
        // States only multiply, so this is a lower bound.
        let ahead = orders[judge..].iter().sum::<f64>() * storing - orders[others.len() - 1] * (storing - scoring);
        meter.project(Cost::new(meter.done() + states.len() as f64 * ahead, 0.0))?;
        let set = ReferenceSet::labels(ranks);
        let mut vectors = Vec::<Vec<i32>>::new();
        let all = Enumeration::new(&set, 0.0, limits)?;
        all.visit(0..all.size(), |order| vectors.push(signs(order).collect()));
        let mut next = FxHashMap::<Box<[i32]>, C>::default();
        let mut key = Vec::new();
        for (state, ways) in &states {
            meter.advance(orders[judge] * if is_last { scoring } else { storing })?;
            for vector in &vectors {
                let sums = state.iter().zip(vector).map(|(so_far, sign)| so_far + sign);
                if is_last {
                    law.entry(sums.map(|v| i64::from(v).pow(2)).sum()).or_insert_with(C::zero).add(ways);
                    continue;
                }
                key.clear();
                key.extend(sums);
                match next.get_mut(&key[..]) {
                    Some(count) => count.add(ways),
                    None => drop(next.insert(key[..].into(), ways.clone())),
                }
            }
            meter.hold(next.len() as f64 * bytes)?;
        }
        states = next;
    }
    // With a single judge, the one state is still there.
    let alone = states.into_iter().map(|(state, ways)| (state.iter().map(|&v| i64::from(v * v)).sum(), ways));
    Ok(law.into_iter().chain(alone).map(|(squares, ways)| (squares.into(), ways)).collect())
}
