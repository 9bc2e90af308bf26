//! Where the two ends of the sweep should meet, and roughly what that costs.
//!
//! The [sweep](super::sweep) deals the blocks of tied scores out to the groups. Its front has a *state* for each way
//! in which the groups can have places left, and each state holds its distinct *lists* of the groups' sums. Those
//! lists are at most as many as
//!
//! - the paths to the state, which multiply with every block, and
//! - the points of the lattice on which the sums lie, which grow only as a power of the scores' range.
//!
//! The forecast takes the smaller of the two after each block, from either end, and prices every cut: the two fronts,
//! and the pairs of their lists that have to be judged. Scores on a narrow lattice merge so much that they are best
//! swept from one end. Spread-out ones hardly merge, and meet halfway.
//!
//! The counts are estimates, carried as logarithms because they overflow. They choose the cut and the engine, and
//! decide whether the count is admitted. The sweep then meters what it really does.

use permstat_core::Cost;
use permstat_core::combinatorics::{ln_binomial, ln_factorial};

use super::JointSums;
use super::joint_sums::Stratum;
use super::sweep::{judging, listing, merging};
use crate::Width;
use crate::dealing::Compositions;

/// The sums fill only a part of their box, as they have a fixed total. Each axis after the first is taken to keep
/// about two thirds of it. This is a rough allowance and no bound: a larger one forecasts cheaper sweeps.
const LN_LOSS_PER_AXIS: f64 = 0.4;

/// The cheapest way to sweep.
pub(super) struct Forecast {
    /// The number of blocks that are swept from the low end.
    pub(super) cut: usize,
    pub(super) cost: Cost,
}

/// The size of a front after some blocks, with the cost of getting there.
#[derive(Clone, Copy, Default)]
struct Front {
    ln_states: f64,
    /// The lists of sums for each state.
    ln_lists: f64,
    /// The steps of all blocks so far.
    work: f64,
    /// The most bytes that any of them needed.
    memory: f64,
}

/// The end from which a sweep starts.
#[derive(Clone, Copy, PartialEq)]
enum End {
    Low,
    High,
}

impl Forecast {
    pub(super) fn new(sums: &JointSums, width: Width) -> Self {
        let ln_symmetry = ln_symmetry(sums);
        // Only the low end keeps exchangeable groups in one order.
        let low = fronts(sums, End::Low, ln_symmetry, width);
        let high = fronts(sums, End::High, 0.0, width);
        debug_assert_eq!(low.len(), high.len());
        let meet = |(cut, (low, high)): (usize, (&Front, &Front))| {
            // A low state has one partner, and each of its lists meets each of the partner's.
            let pairs = (low.ln_states + low.ln_lists + high.ln_lists - ln_symmetry).exp();
            let work = low.work + high.work + judging(pairs, sums.classes.len(), width).work();
            Self { cut, cost: Cost::new(work, low.memory + high.memory) }
        };
        let cuts = low.iter().zip(high.iter().rev()).enumerate().map(meet);
        cuts.min_by(|a, b| a.cost.work().total_cmp(&b.cost.work()))
            .unwrap_or(Self { cut: 0, cost: Cost::new(0.0, 0.0) })
    }
}

/// The number of orders of the exchangeable groups, which is the most that symmetry can save.
fn ln_symmetry(sums: &JointSums) -> f64 {
    let mut members = vec![0; sums.classes.len()];
    sums.classes.iter().for_each(|&class| members[class] += 1);
    members.into_iter().map(ln_factorial).sum()
}

/// The scores of a stratum that have been dealt, in units of the lattice.
#[derive(Default)]
struct Dealt {
    count: f64,
    mean: f64,
    /// The sum of the squared deviations from the mean.
    squares: f64,
}

impl Dealt {
    /// Welford's update, for `count` equal scores at once.
    fn add(&mut self, score: f64, count: f64) {
        let gap = score - self.mean;
        self.squares += gap * gap * self.count * count / (self.count + count);
        self.count += count;
        self.mean += gap * count / self.count;
    }

    /// About how far the sum of a group ranges, if it gets a share p of the scores and `balance` is p(1 − p).
    ///
    /// Of the ranks 1 to n, the sum ranges over p(1 − p)n², and 12n times their `squares` is n²(n² − 1). Other scores
    /// are treated as evenly spaced ones with the same variance.
    fn range_of_sum(&self, balance: f64) -> f64 {
        balance * (12.0 * self.count * self.squares).sqrt()
    }
}

/// The front after 0, 1, 2, … of the blocks, counted from one `end`.
fn fronts(sums: &JointSums, end: End, ln_symmetry: f64, width: Width) -> Vec<Front> {
    let k = sums.classes.len();
    let balance = typical_balance(sums);
    let mut strata: Vec<&Stratum> = sums.strata.iter().collect();
    if end == End::High {
        strata.reverse();
    }
    let mut front = Front::default();
    let mut fronts = vec![front];
    // A finished stratum leaves a single state, but its paths multiply those to come and its range adds to theirs.
    let mut ln_earlier_paths = 0.0;
    let mut earlier_range = 0.0;
    for stratum in strata {
        let mut blocks = stratum.blocks.clone();
        if end == End::High {
            blocks.reverse();
        }
        let places = Compositions::new(stratum.sizes.iter().map(|&size| size as f64));
        // A whole path is a table of blocks by groups. Dealing each block as if no place were taken overcounts them.
        let ln_all_ways: f64 = blocks.iter().map(|block| places.ln_count(block.1 as f64)).sum();
        let ln_tables = ln_tables(stratum).min(ln_all_ways);
        let mut dealt = Dealt::default();
        let mut ln_ways_so_far = 0.0;
        let mut range = 0.0;
        for (score, count) in blocks {
            dealt.add(score as f64 / sums.unit as f64, count as f64);
            range = dealt.range_of_sum(balance);
            let ln_ways = places.ln_count(count as f64);
            let ln_states = places.ln_count(dealt.count);

            // Tables = states × paths to a state × paths from it. The last two share their product's logarithm as
            // the blocks behind and ahead share the choices.
            ln_ways_so_far += ln_ways;
            let progress = if ln_all_ways > 0.0 { ln_ways_so_far / ln_all_ways } else { 1.0 };
            let ln_paths = ln_earlier_paths + progress * (ln_tables - ln_states).max(0.0);
            // The total fixes one of the k sums.
            let ln_lattice = (k - 1) as f64 * (earlier_range + range).ln_1p() - LN_LOSS_PER_AXIS * (k - 2) as f64;
            let ln_lists = ln_paths.min(ln_lattice.max(0.0));

            // The steps can be counted from the old states or into the new, and either way overcounts them.
            let ln_steps = ln_states.min(front.ln_states) + ln_ways;
            let listed = listing((ln_steps - ln_symmetry).exp().max(1.0), k, width);
            let merged = merging((ln_steps + front.ln_lists - ln_symmetry).exp(), k, width);
            // The old front lives until the new one is complete.
            let held = merging(2.0 * (ln_states + ln_lists - ln_symmetry).exp(), k, width);
            let work = front.work + listed.work() + merged.work();
            front = Front { ln_states, ln_lists, work, memory: front.memory.max(listed.memory() + held.memory()) };
            fronts.push(front);
        }
        ln_earlier_paths += ln_tables;
        earlier_range += range;
    }
    fronts
}

/// The geometric mean of p(1 − p) over the groups but the largest, where p is a group's share of the observations.
fn typical_balance(sums: &JointSums) -> f64 {
    let size = |group| sums.strata.iter().map(|stratum| stratum.sizes[group] as f64).sum();
    let mut sizes: Vec<f64> = (0..sums.classes.len()).map(size).filter(|&size| size > 0.0).collect();
    let n: f64 = sizes.iter().sum();
    sizes.sort_by(f64::total_cmp);
    sizes.pop();
    let ln_product: f64 = sizes.iter().map(|size| (size / n * (1.0 - size / n)).ln()).sum();
    (ln_product / sizes.len().max(1) as f64).exp()
}

/// The number of tables of blocks by groups with the stratum's margins, by Good's (1976) approximation.
fn ln_tables(stratum: &Stratum) -> f64 {
    let rows = stratum.blocks.len() as u64;
    let columns = stratum.sizes.iter().filter(|&&size| size > 0).count() as u64;
    // Of all ways to spread n over the cells, those with the right rows and those with the right columns are taken as
    // independent events. No table is without an arrangement, so those bound the result.
    let spread = |total: u64, cells: u64| ln_binomial(total + cells - 1, total);
    let by_rows: f64 = stratum.blocks.iter().map(|block| spread(block.1, columns)).sum();
    let by_columns: f64 = stratum.sizes.iter().map(|&size| spread(size, rows)).sum();
    (by_rows + by_columns - spread(stratum.n(), rows * columns)).min(stratum.ln_total()).max(0.0)
}
