//! One feature, ranked once for all of its comparisons. The zeros are one block of ties, which is only ever counted.

use std::ops::Range;

use permstat_core::Grouping;
use permstat_ranks::tags_in_order;

use super::layouts::Entries;

/// What a feature has in one group, or in several together.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Side {
    /// The samples that have a value.
    pub(super) size: u32,
    pub(super) nonzeros: u32,
    pub(super) total: f64,
}

impl Side {
    fn zeros(self) -> u32 {
        self.size - self.nonzeros
    }

    fn plus(self, other: Self) -> Self {
        Self { size: self.size + other.size, nonzeros: self.nonzeros + other.nonzeros, total: self.total + other.total }
    }
}

/// One group against some others.
#[derive(Debug, Clone, Copy)]
pub(super) struct Contrast {
    pub(super) group: usize,
    pub(super) own: Side,
    pub(super) other: Side,
    /// The group's pairs above the others less those below, which is the sum of its centred and doubled ranks.
    pub(super) sum: i64,
}

/// The ties among the samples that are ranked together.
#[derive(Debug, Clone, Default)]
pub(super) struct Pool {
    pub(super) n: u32,
    /// The places, from 0, of each block of two or more equal values, ascending.
    pub(super) ties: Vec<Range<u32>>,
}

impl Pool {
    fn add(&mut self, start: u32, size: u32) {
        if size > 1 {
            self.ties.push(start..start + size);
        }
    }
}

/// A feature whose non-zero values are in order.
pub(super) struct Ranked {
    /// The group of each of them, from the lowest value up.
    groups: Vec<u32>,
    /// The sizes of their blocks of equal values.
    ties: Vec<u64>,
    /// How many of them are below 0.
    negatives: usize,
    sides: Vec<Side>,
}

impl Ranked {
    /// The `entries` are finite.
    pub(super) fn new(entries: &Entries, grouping: &Grouping) -> Self {
        let group_of = |&sample: &u32| grouping.codes()[sample as usize] as u32;
        let whole = |&size: &usize| Side { size: size as u32, ..Side::default() };
        let mut sides: Vec<Side> = grouping.sizes().iter().map(whole).collect();
        entries.missing.iter().for_each(|sample| sides[group_of(sample) as usize].size -= 1);
        let as_listed: Vec<u32> = entries.samples.iter().map(group_of).collect();
        for (&group, &value) in as_listed.iter().zip(&entries.values) {
            sides[group as usize].nonzeros += 1;
            sides[group as usize].total += value;
        }
        let (groups, ties) = tags_in_order(&entries.values, &as_listed, sides.len());
        let negatives = entries.values.iter().filter(|&&value| value < 0.0).count();
        Self { groups, ties, negatives, sides }
    }

    /// Each group against all the others, with the ties that those comparisons share.
    pub(super) fn against_rest(&self) -> (Pool, Vec<Contrast>) {
        let all = self.sides.iter().fold(Side::default(), |all, &side| all.plus(side));
        let mut pool = Pool { n: all.size, ties: Vec::new() };
        let mut sums = vec![0; self.sides.len()];
        let mut start = 0;
        self.for_each_block(|block| {
            let size = block.map_or(all.zeros(), |groups| groups.len() as u32);
            let score = 2 * i64::from(start) + i64::from(size) - i64::from(all.size);
            match block {
                // Most values have no tie.
                Some(&[group]) => sums[group as usize] += score,
                Some(groups) => groups.iter().for_each(|&group| sums[group as usize] += score),
                None => {
                    sums.iter_mut().zip(&self.sides).for_each(|(sum, side)| *sum += score * i64::from(side.zeros()))
                }
            }
            pool.add(start, size);
            start += size;
        });

        // The others are added up from both ends, since a difference of totals could lose all digits of a small one.
        let mut later = vec![Side::default(); self.sides.len()];
        (1..later.len()).rev().for_each(|group| later[group - 1] = later[group].plus(self.sides[group]));
        let mut earlier = Side::default();
        let contrast = |(group, &own): (usize, &Side)| {
            let other = earlier.plus(later[group]);
            earlier = earlier.plus(own);
            Contrast { group, own, other, sum: sums[group] }
        };
        (pool, self.sides.iter().enumerate().map(contrast).collect())
    }

    /// Each other group against a `control`, ranked within the two alone.
    pub(super) fn against(&self, control: usize) -> impl Iterator<Item = (Pool, Contrast)> {
        let mut runs: Vec<Vec<Run>> = vec![Vec::new(); self.sides.len()];
        // For each block, the controls below it; and last, all of them.
        let mut controls_below = vec![0];
        self.for_each_block(|groups| {
            let block = controls_below.len() - 1;
            let mut count = |group: usize, size: u32| match runs[group].last_mut() {
                Some(run) if run.block == block => run.size += size,
                _ => runs[group].push(Run { block, size }),
            };
            match groups {
                Some(groups) => groups.iter().for_each(|&group| count(group as usize, 1)),
                None => self.sides.iter().enumerate().for_each(|(group, side)| count(group, side.zeros())),
            }
            let controls = runs[control].last().filter(|run| run.block == block).map_or(0, |run| run.size);
            controls_below.push(controls_below[block] + controls);
        });
        let mut tied_controls = std::mem::take(&mut runs[control]);
        tied_controls.retain(|run| run.size > 1);

        let other = self.sides[control];
        runs.into_iter().enumerate().filter(move |&(group, _)| group != control).map(move |(group, runs)| {
            let own = self.sides[group];
            let mut pool = Pool { n: own.size + other.size, ties: Vec::new() };
            let mut tied = tied_controls.iter().peekable();
            let mut own_below = 0;
            let mut sum = 0;
            for run in runs {
                while let Some(tie) = tied.next_if(|tie| tie.block < run.block) {
                    pool.add(own_below + controls_below[tie.block], tie.size);
                }
                tied.next_if(|tie| tie.block == run.block);
                let below = controls_below[run.block];
                let not_above = controls_below[run.block + 1];
                sum += i64::from(run.size) * (i64::from(below) - i64::from(other.size - not_above));
                pool.add(own_below + below, run.size + not_above - below);
                own_below += run.size;
            }
            tied.for_each(|tie| pool.add(own_below + controls_below[tie.block], tie.size));
            (pool, Contrast { group, own, other, sum })
        })
    }

    /// Visits the groups of each block of equal values, from the lowest up. `None` stands for the zeros, even if there are none.
    fn for_each_block(&self, mut visit: impl FnMut(Option<&[u32]>)) {
        let mut start = 0;
        for &size in &self.ties {
            if start == self.negatives {
                visit(None);
            }
            visit(Some(&self.groups[start..][..size as usize]));
            start += size as usize;
        }
        if start == self.negatives {
            visit(None);
        }
    }
}

/// The members of one group in one block of equal values.
#[derive(Debug, Clone, Copy)]
struct Run {
    block: usize,
    size: u32,
}
