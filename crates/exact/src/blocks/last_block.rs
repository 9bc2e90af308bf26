//! The last block, whose scores are given to one object at a time.
//!
//! A node is the multiset of the scores given so far, numbered in mixed radix. It holds the sorted list of the
//! attainable sums with their counts. A tail is counted by meeting in the middle.

use permstat_core::combinatorics::gcd;
use permstat_core::{Cost, Limits, Region, Result};

use super::TASK;
use crate::meeting::add_extreme_pairs;
use crate::{Count, Width};

/// The steps of moving one entry in a merge, apart from its count.
const MERGING: f64 = 4.0;

type List<C> = Vec<(i128, C)>;

pub(super) struct LastBlock {
    counts: Vec<u64>,
    /// The nodes with 0, 1, … scores.
    levels: Vec<Vec<usize>>,
    nodes: usize,
}

/// Working space, which carries nothing from one use to the next.
pub(super) struct Lists<C> {
    front: Vec<List<C>>,
    back: Vec<List<C>>,
    spare: List<C>,
}

impl<C> Default for Lists<C> {
    fn default() -> Self {
        Self { front: Vec::new(), back: Vec::new(), spare: Vec::new() }
    }
}

impl LastBlock {
    /// For a block with so many of each score.
    pub(super) fn new(counts: Vec<u64>, limits: &Limits) -> Result<Self> {
        let nodes: f64 = counts.iter().map(|&count| count as f64 + 1.0).product();
        limits.admit(TASK, Cost::new(nodes * (100.0 + 50.0 * counts.len() as f64), 100.0 * nodes))?;
        let mut levels = vec![vec![0]];
        let mut stride = 1;
        // `levels` has the nodes of the scores so far, and `stride` is what one of the next score adds to a node.
        for &count in &counts {
            let mut next = vec![Vec::new(); levels.len() + count as usize];
            for (level, nodes) in levels.iter().enumerate() {
                for given in 0..=count as usize {
                    next[level + given].extend(nodes.iter().map(|node| node + given * stride));
                }
            }
            levels = next;
            stride *= count as usize + 1;
        }
        Ok(Self { counts, levels, nodes: stride })
    }

    /// The number of distinct orders of the scores.
    pub(super) fn orders<C: Count>(&self) -> C {
        C::multinomial(self.counts.iter().copied())
    }

    /// Each score of a node, with the node that lacks one of it.
    fn parents(&self, node: usize) -> impl Iterator<Item = (usize, usize)> {
        let mut rest = node;
        let mut stride = 1;
        self.counts.iter().enumerate().filter_map(move |(score, &count)| {
            let radix = count as usize + 1;
            let parent = (!rest.is_multiple_of(radix)).then(|| (score, node - stride));
            rest /= radix;
            stride *= radix;
            parent
        })
    }

    /// The cost of the `whole` law or of a tail, where `rows` has each object's gain from each score.
    pub(super) fn cost(&self, rows: &[&[i128]], whole: bool, width: Width) -> Cost {
        let (front, back) = rows.split_at(if whole { rows.len() } else { rows.len() / 2 });
        let mut moves = 0.0;
        let mut widest = 0.0;
        let mut lengths = vec![1.0; self.nodes];
        for half in [front, back] {
            // All sums of a node use the same scores, so only the differences from the first row spread them.
            let mut spread = 0.0;
            let mut step = 0;
            for (row, nodes) in half.iter().zip(&self.levels[1..]) {
                let relative = row.iter().zip(half[0]).map(|(gain, first)| gain - first);
                let least = relative.clone().min().unwrap_or(0);
                step = relative.clone().fold(step, |step, gain| gcd(step, gain.abs_diff(least)));
                spread += relative.max().unwrap_or(0).abs_diff(least) as f64;
                for &node in nodes {
                    let (parents, entries) = (self.parents(node))
                        .fold((0.0, 0.0), |(parents, entries), (_, parent)| (parents + 1.0, entries + lengths[parent]));
                    // A list is no longer than those merged into it, and is taken to fill at most 0.6 of its lattice.
                    lengths[node] = f64::min(entries, 1.0 + 0.6 * spread / step.max(1) as f64);
                    moves += parents * (lengths[node] * 0.7 + 6.0);
                }
                widest = f64::max(widest, nodes.iter().map(|&node| lengths[node]).sum());
            }
        }
        let counts = width.cost(moves, 4.0 * widest);
        Cost::new(200.0 + MERGING * moves + counts.work(), counts.memory() + 96.0 * widest)
    }

    /// The orders in which the gains and `start` add up to a value in `region`.
    pub(super) fn count<C: Count>(&self, rows: &[&[i128]], start: i128, region: Region, lists: &mut Lists<C>) -> C {
        let (front, back) = rows.split_at(rows.len() / 2);
        self.sweep(front, &mut lists.front, &mut lists.spare);
        self.sweep(back, &mut lists.back, &mut lists.spare);
        let mut within = C::zero();
        for &node in &self.levels[front.len()] {
            // The back half has the scores that the front has not, and the full node is the last.
            let front = &lists.front[node];
            let back = &lists.back[self.nodes - 1 - node];
            if let Some(bound) = region.upper_bound() {
                add_extreme_pairs(&mut within, atoms(front), atoms(back).rev(), |sum| start + sum >= bound);
            }
            if let Some(bound) = region.lower_bound() {
                add_extreme_pairs(&mut within, atoms(front).rev(), atoms(back), |sum| start + sum <= bound);
            }
        }
        within
    }

    /// The sums of the gains, with their numbers of orders.
    pub(super) fn law<'a, C: Count>(&self, rows: &[&[i128]], lists: &'a mut Lists<C>) -> &'a [(i128, C)] {
        self.sweep(rows, &mut lists.front, &mut lists.spare);
        &lists.front[self.nodes - 1]
    }

    /// Fills the lists of the nodes that have a score for each of `rows`.
    fn sweep<C: Count>(&self, rows: &[&[i128]], lists: &mut Vec<List<C>>, spare: &mut List<C>) {
        lists.resize_with(self.nodes, Vec::new);
        lists[0].clear();
        lists[0].push((0, C::one()));
        for (row, levels) in rows.iter().zip(self.levels.windows(2)) {
            for &node in &levels[1] {
                let mut list = std::mem::take(&mut lists[node]);
                list.clear();
                for (score, parent) in self.parents(node) {
                    merge(&list, &lists[parent], row[score], spare);
                    std::mem::swap(&mut list, spare);
                }
                lists[node] = list;
            }
            // Small designs have many states, and keep their space for the next one.
            if self.nodes > 1 << 10 {
                levels[0].iter().for_each(|&node| lists[node] = Vec::new());
            }
        }
    }
}

/// Merges `kept` with `added`, whose sums grow by `gain`.
fn merge<C: Count>(kept: &[(i128, C)], added: &[(i128, C)], gain: i128, merged: &mut List<C>) {
    merged.clear();
    let mut kept = kept.iter().peekable();
    for (sum, count) in added {
        let mut entry = (sum + gain, count.clone());
        while let Some(other) = kept.next_if(|other| other.0 <= entry.0) {
            if other.0 == entry.0 { entry.1.add(&other.1) } else { merged.push(other.clone()) }
        }
        merged.push(entry);
    }
    merged.extend(kept.cloned());
}

/// The sums of a list with their counts.
fn atoms<C>(list: &[(i128, C)]) -> impl DoubleEndedIterator<Item = (i128, &C)> {
    list.iter().map(|(sum, count)| (*sum, count))
}
