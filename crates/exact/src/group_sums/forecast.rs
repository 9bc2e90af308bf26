//! Where the two ends of the sweep should meet, and roughly what that costs.
//!
//! A front holds, for each state, a list of sums for each path to it, unless the lattice of possible sums is
//! smaller. Scores on a narrow lattice are best swept from one end, and spread-out ones meet halfway.

use permstat_core::Cost;
use permstat_core::combinatorics::{ln_binomial, ln_factorial};

use super::JointSums;
use super::joint_sums::Stratum;
use super::sweep::{judging, listing, merging};
use crate::Width;
use crate::dealing::Compositions;

pub(super) struct Forecast {
    /// The number of blocks that are swept from the low end.
    pub(super) cut: usize,
    pub(super) cost: Cost,
}

/// A front after some blocks, with the cost of getting there.
#[derive(Clone, Copy, Default)]
struct Stage {
    ln_states: f64,
    /// The lists of sums for each state.
    ln_lists: f64,
    work: f64,
    memory: f64,
}

impl Forecast {
    pub(super) fn new(sums: &JointSums, width: Width) -> Self {
        let mut members = vec![0; sums.classes.len()];
        sums.classes.iter().for_each(|&class| members[class] += 1);
        let ln_symmetry: f64 = members.into_iter().map(ln_factorial).sum();
        let (low, high) = (stages(sums, false, ln_symmetry, width), stages(sums, true, 0.0, width));
        let meet = |(cut, (low, high)): (usize, (&Stage, &Stage))| {
            let pairs = (low.ln_states + low.ln_lists + high.ln_lists - ln_symmetry).exp();
            let work = low.work + high.work + judging(pairs, sums.classes.len(), width).work();
            Self { cut, cost: Cost::new(work, low.memory + high.memory) }
        };
        let cuts = low.iter().zip(high.iter().rev()).enumerate().map(meet);
        cuts.min_by(|a, b| a.cost.work().total_cmp(&b.cost.work()))
            .unwrap_or(Self { cut: 0, cost: Cost::new(0.0, 0.0) })
    }
}

fn stages(sums: &JointSums, downwards: bool, ln_symmetry: f64, width: Width) -> Vec<Stage> {
    let k = sums.classes.len();
    let share = typical_share(sums);
    let mut strata: Vec<&Stratum> = sums.strata.iter().collect();
    if downwards {
        strata.reverse();
    }
    let (mut stage, mut stages) = (Stage::default(), vec![Stage::default()]);
    let (mut ln_earlier_paths, mut earlier_range) = (0.0, 0.0);
    for stratum in strata {
        let mut blocks = stratum.blocks.clone();
        if downwards {
            blocks.reverse();
        }
        let places = Compositions::new(stratum.sizes.iter().map(|&size| size as f64));
        let ln_all_ways: f64 = blocks.iter().map(|block| places.ln_count(block.1 as f64)).sum();
        let ln_tables = ln_tables(stratum).min(ln_all_ways);
        let (mut dealt, mut mean, mut squares, mut ln_ways_so_far, mut range) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for (score, count) in blocks {
            let (count, gap) = (count as f64, score as f64 / sums.unit as f64 - mean);
            squares += gap * gap * dealt * count / (dealt + count);
            dealt += count;
            mean += gap * count / dealt;
            // For ranks this is the range of a group's sum exactly.
            range = share * (12.0 * dealt * squares).sqrt();

            let (ln_ways, ln_states) = (places.ln_count(count), places.ln_count(dealt));
            ln_ways_so_far += ln_ways;
            let progress = if ln_all_ways > 0.0 { ln_ways_so_far / ln_all_ways } else { 1.0 };
            let ln_paths = ln_earlier_paths + progress * (ln_tables - ln_states).max(0.0);
            // The sums fill only a part of their box, as they have a fixed total.
            let ln_lattice = (k - 1) as f64 * (earlier_range + range).ln_1p() - 0.4 * (k - 2) as f64;
            let ln_lists = ln_paths.min(ln_lattice.max(0.0));

            let ln_steps = ln_states.min(stage.ln_states) + ln_ways;
            let listed = listing((ln_steps - ln_symmetry).exp().max(1.0), k, width);
            let merged = merging((ln_steps + stage.ln_lists - ln_symmetry).exp(), k, width);
            let held = merging(2.0 * (ln_states + ln_lists - ln_symmetry).exp(), k, width);
            let work = stage.work + listed.work() + merged.work();
            stage = Stage { ln_states, ln_lists, work, memory: stage.memory.max(listed.memory() + held.memory()) };
            stages.push(stage);
        }
        ln_earlier_paths += ln_tables;
        earlier_range += range;
    }
    stages
}

/// The geometric mean of p(1 − p) over the groups but the largest, where p is a group's share of the observations.
fn typical_share(sums: &JointSums) -> f64 {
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
    let spread = |total: u64, cells: u64| ln_binomial(total + cells - 1, total);
    let by_rows: f64 = stratum.blocks.iter().map(|block| spread(block.1, columns)).sum();
    let by_columns: f64 = stratum.sizes.iter().map(|&size| spread(size, rows)).sum();
    (by_rows + by_columns - spread(stratum.n(), rows * columns)).min(stratum.ln_total()).max(0.0)
}
