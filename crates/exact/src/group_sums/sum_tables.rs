//! The sums of one stratum, counted in dense tables.
//!
//! The scores are dealt one at a time, lowest first. A state lists how many each group has got, and its table has
//! an axis for the sum of each group but the fullest, whose sum the others determine. The table does not depend on
//! which group is which, so only ascending states are kept, whatever the sizes.
//!
//! Scores are measured in units above the lowest, and the coordinate of a group with m of them is its sum less that
//! of the lowest m. So every axis starts at 0.

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Cost, Limits, Meter, Result};
use rustc_hash::FxHashMap;

use super::TASK;
use super::joint_sums::{Key, Stratum};
use crate::BigUint;
use crate::dense::{self, Axis, DenseRecursion, DenseTable, Source};

pub(super) struct SumTables<'a> {
    stratum: &'a Stratum,
    unit: i64,
    /// The groups, smallest first, and their sizes.
    order: Vec<usize>,
    sizes: Vec<usize>,
    /// The sum of the lowest so many scores, in units above the lowest.
    lowest: Vec<i128>,
}

impl<'a> SumTables<'a> {
    pub(super) fn new(stratum: &'a Stratum, unit: i64) -> Self {
        let mut order: Vec<usize> = (0..stratum.sizes.len()).collect();
        order.sort_by_key(|&group| stratum.sizes[group]);
        let mut lowest = vec![0];
        let mut sum = 0;
        for &(score, count) in &stratum.blocks {
            let units = i128::from((score - stratum.blocks[0].0) / unit);
            lowest.extend((0..count).map(|_| {
                sum += units;
                sum
            }));
        }
        let sizes = order.iter().map(|&group| stratum.sizes[group] as usize).collect();
        Self { stratum, unit, order, sizes, lowest }
    }

    /// How many sums there are from that of the lowest to that of the highest `count` of the scores `dealt`.
    fn length(&self, count: usize, dealt: usize) -> i128 {
        debug_assert!(count <= dealt);
        self.lowest[dealt] - self.lowest[dealt - count] - self.lowest[count] + 1
    }

    /// The cost before any state is listed.
    pub(super) fn rough_cost(&self) -> Cost {
        let k = self.sizes.len();
        let n = self.lowest.len() - 1;
        let last: f64 = self.sizes[..k - 1].iter().map(|&size| self.length(size, n) as f64).product();
        let ln_states: f64 = self.sizes.iter().map(|&size| (size as f64).ln_1p()).sum();
        // About one state in k! is ascending, and each level has at least one.
        let states = (ln_states - ln_factorial(k as u64)).exp().max(n as f64);
        // An axis is on average a little under a third as long as at the end.
        let cells = states * (last.ln() - (k - 1) as f64 * 3.5f64.ln()).exp();
        dense::rough_cost(states, cells, k as f64, last, self.stratum.ln_total())
    }

    /// The tables of all levels, without their counts.
    pub(super) fn recursion(&self, limits: &Limits) -> Result<DenseRecursion> {
        let k = self.sizes.len();
        let n = self.lowest.len() - 1;
        let meter = limits.admit(TASK, Cost::new(0.0, 0.0))?;
        let mut states = vec![self.sizes.clone()];
        let mut levels = Vec::new();
        let mut listed = 0.0;
        // Going back from the final state lists only the states that lead to it. `states` are those with so many
        // scores `dealt`, and those of the level before are numbered as they are first needed.
        for dealt in (0..=n).rev() {
            listed += states.len() as f64;
            meter.project(dense::rough_cost(listed, 0.0, k as f64, 0.0, 0.0))?;
            let mut numbers = FxHashMap::default();
            let mut earlier = Vec::new();
            let mut number = |state: Vec<usize>| {
                *numbers.entry(state).or_insert_with_key(|state| {
                    earlier.push(state.clone());
                    earlier.len() - 1
                })
            };
            let table = |state: &Vec<usize>| {
                let length = |&count: &usize| usize::try_from(self.length(count, dealt)).unwrap_or(usize::MAX);
                let takers = (0..k).filter(|&group| state[group] > 0);
                DenseTable {
                    lengths: state[..k - 1].iter().map(length).collect(),
                    sources: takers.map(|taker| self.source(state, dealt, taker, &mut number)).collect(),
                }
            };
            levels.push(states.iter().map(table).collect());
            states = earlier;
        }
        levels.reverse();
        Ok(DenseRecursion { levels, ln_total: self.stratum.ln_total() })
    }

    /// The ways to a `state` in which the last of the scores `dealt` went to the `taker`.
    fn source(
        &self,
        state: &[usize],
        dealt: usize,
        taker: usize,
        number: &mut dyn FnMut(Vec<usize>) -> usize,
    ) -> Source {
        debug_assert!(state.is_sorted() && state[taker] > 0);
        let last = state.len() - 1;
        let lowest = &self.lowest;
        // The state stays ascending if the taker changes places with the first group that is as full.
        let first = state.partition_point(|&count| count < state[taker]);
        let mut before = state.to_vec();
        before[first] -= 1;
        // The coordinate of the group at `place` in the earlier state, from the coordinates of this one.
        let axis = |place: usize| {
            let group = if place == first {
                taker
            } else if place == taker {
                first
            } else {
                place
            };
            let taken = if group == taker { lowest[dealt] - lowest[dealt - 1] } else { 0 };
            // The group's sum where all coordinates are 0. The fullest has no axis: it has what the others leave.
            let least = if group < last {
                lowest[state[group]]
            } else {
                lowest[dealt] - state[..last].iter().map(|&count| lowest[count]).sum::<i128>()
            };
            Axis { along: (group < last).then_some(group), offset: (least - taken - lowest[before[place]]) as i64 }
        };
        let axes = (0..last).map(axis).collect();
        Source { table: number(before), axes }
    }

    /// The arrangements with each `key` of the sums, which it gets on the scores' own scale and in the groups' order.
    pub(super) fn counts(
        &self,
        recursion: &DenseRecursion,
        key: &Key,
        meter: &Meter,
    ) -> Result<FxHashMap<u64, BigUint>> {
        let blocks = &self.stratum.blocks;
        let last = self.order.len() - 1;
        let total: i64 = blocks.iter().map(|&(score, count)| score * count as i64).sum();
        let least =
            |&size: &usize| (self.lowest[size] * i128::from(self.unit) + i128::from(blocks[0].0) * size as i128) as i64;
        let least = self.sizes.iter().map(least).collect::<Vec<_>>();
        let mut sums = vec![0; last + 1];
        let mut key_at = |at: &[i64]| {
            let mut rest = total;
            for ((&group, least), units) in self.order.iter().zip(&least).zip(at) {
                sums[group] = least + units * self.unit;
                rest -= sums[group];
            }
            sums[self.order[last]] = rest;
            key(&sums)
        };
        recursion.counts(&mut key_at, meter)
    }
}
