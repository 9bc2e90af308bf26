//! Several untied Mann-Whitney counts, counted in dense tables.
//!
//! A state lists how many of the lowest values each group has got, and its table has an axis for each count U_uv.
//! The next value, if it goes to v, adds to U_uv all that u has got.

use permstat_core::Cost;
use rustc_hash::FxHashMap;

use crate::dense::{self, Axis, DenseRecursion, DenseTable, Source};

pub(super) struct PairTables<'a> {
    pub(super) sizes: &'a [usize],
    pub(super) pairs: &'a [(usize, usize)],
    pub(super) ln_total: f64,
}

impl PairTables<'_> {
    pub(super) fn rough_cost(&self) -> Cost {
        let size = |group: usize| self.sizes[group] as f64;
        let last: f64 = self.pairs.iter().map(|&(u, v)| size(u) * size(v) + 1.0).product();
        let states: f64 = (0..self.sizes.len()).map(|group| size(group) + 1.0).product();
        // A group that is in d pairs scales the tables by the d-th power of how full it is.
        let mut degrees = vec![1.0; self.sizes.len()];
        self.pairs.iter().flat_map(|&(u, v)| [u, v]).for_each(|group| degrees[group] += 1.0);
        let cells = states * last / degrees.iter().product::<f64>();
        dense::rough_cost(states, cells, self.sizes.len() as f64, last, self.ln_total)
    }

    pub(super) fn recursion(&self) -> DenseRecursion {
        let mut states = vec![self.sizes.to_vec()];
        let mut levels = Vec::new();
        // Level by level from the final state back to the empty one, whose level has no sources.
        while !states.is_empty() {
            let mut numbers = FxHashMap::default();
            let mut earlier = Vec::new();
            let mut source = |state: &[usize], taker: usize| {
                let mut before = state.to_vec();
                before[taker] -= 1;
                let table = *numbers.entry(before).or_insert_with_key(|before| {
                    earlier.push(before.clone());
                    earlier.len() - 1
                });
                let axis = |(along, &(u, v)): (usize, &(usize, usize))| Axis {
                    along: Some(along),
                    offset: if v == taker { -(state[u] as i64) } else { 0 },
                };
                Source { table, axes: self.pairs.iter().enumerate().map(axis).collect() }
            };
            let table = |state: &Vec<usize>| DenseTable {
                lengths: self.pairs.iter().map(|&(u, v)| state[u] * state[v] + 1).collect(),
                sources: (0..state.len()).filter(|&group| state[group] > 0).map(|taker| source(state, taker)).collect(),
            };
            levels.push(states.iter().map(table).collect());
            states = earlier;
        }
        levels.reverse();
        DenseRecursion { levels, ln_total: self.ln_total }
    }
}
