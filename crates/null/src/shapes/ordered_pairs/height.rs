//! A sum of Mann-Whitney counts as a height for splitting. A swap changes the pairs with the places between.

use std::ops::Range;

use permstat_core::{ReferenceSet, Result};
use permstat_resample::splitting::{Climb, Height};

use super::sampler::{Sampler, Scratch};
use super::weighted::WeightMatrix;
use crate::shapes::climbing::{repeated, stratified};

/// The groups of a run of places are counted if the run is this many times as long as there are groups.
const WORTH_COUNTING: usize = 4;

/// The places of each stratum are in ascending order of value, and the entries are their groups.
pub(super) struct Layout<'a> {
    set: ReferenceSet,
    samplers: &'a [Sampler<'a>],
    /// None for Kendall's S.
    matrix: Option<&'a WeightMatrix>,
    /// The places that are tied with each.
    blocks: Vec<Range<usize>>,
    groups: usize,
    /// The length of the runs of places whose groups are counted, so that a long range is quickly summed.
    run: Option<usize>,
}

#[derive(Clone)]
pub(super) struct Totals {
    sum: i128,
    /// The pairs tied on both variables, if they are followed.
    tied: i128,
    /// For one run after another, its number of each group.
    counts: Vec<i32>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(samplers: &'a [Sampler<'a>], matrix: Option<&'a WeightMatrix>) -> Result<Self> {
        let mut entries = Vec::new();
        let mut blocks = Vec::new();
        let mut sizes = Vec::new();
        for Sampler { groups, ties, .. } in samplers {
            entries.extend(repeated(groups.iter().copied()));
            sizes.push(ties.n() as usize);
            for &size in ties.sizes() {
                blocks.extend(std::iter::repeat_n(blocks.len()..blocks.len() + size as usize, size as usize));
            }
        }
        let groups = samplers.iter().map(|sampler| sampler.groups.len()).max().unwrap_or(0).max(1);
        let run = (sizes.iter().max().unwrap_or(&0) * groups / 4).isqrt();
        let run = Some(run).filter(|&run| run >= WORTH_COUNTING * groups);
        Ok(Self { set: stratified(&entries, &sizes)?, samplers, matrix, blocks, groups, run })
    }

    pub(super) fn climb(&self) -> Climb<'_> {
        let longest = self.set.strata().iter().map(Vec::len).max().unwrap_or(0) as f64;
        let (update, runs) = self.run.map_or((0.3 * longest, 0), |run| (4.0 * run as f64, self.set.n() / run + 1));
        Climb::new(&self.set, self.samplers.iter().map(Sampler::work).sum())
            .update_work(40.0 + update)
            .summary_bytes(4.0 * (runs * self.groups) as f64)
    }

    /// The sum of a `term` of the groups at a `range` of places.
    #[inline]
    fn sum(&self, range: Range<usize>, entries: &[usize], counts: &[i32], term: impl Fn(usize) -> i64) -> i64 {
        let direct =
            |range: Range<usize>| entries[range].iter().fold(0i64, |sum, &group| sum.wrapping_add(term(group)));
        let Some(run) = self.run.filter(|&run| range.len() >= 2 * run) else { return direct(range) };
        let first = range.start.div_ceil(run);
        let end = range.end / run;
        let counts = &counts[first * self.groups..end * self.groups];
        let count = |group: usize| i64::from(counts[group..].iter().step_by(self.groups).sum::<i32>());
        let ends = direct(range.start..first * run).wrapping_add(direct(end * run..range.end));
        (0..self.groups).fold(ends, |sum, group| sum.wrapping_add(count(group).wrapping_mul(term(group))))
    }

    /// Counts a swap that left the `groups` at the `places`, or with a `step` of −1 takes it back.
    fn recount(&self, counts: &mut [i32], places: [usize; 2], groups: [usize; 2], step: i32) {
        let Some(run) = self.run else { return };
        for (place, step) in places.into_iter().zip([step, -step]) {
            counts[place / run * self.groups + groups[0]] += step;
            counts[place / run * self.groups + groups[1]] -= step;
        }
    }
}

/// The `height` is a function of the sum and of the pairs tied on both variables.
pub(super) struct OfPairs<'a, F> {
    pub(super) layout: &'a Layout<'a>,
    pub(super) follows_ties: bool,
    pub(super) height: F,
}

impl<F: Fn(i128, u128) -> f64> Height for OfPairs<'_, F> {
    type Summary = Totals;

    fn measure(&mut self, entries: &[usize]) -> (f64, Totals) {
        let Layout { samplers, groups, run, .. } = self.layout;
        let mut sum = 0;
        let mut tied = 0;
        let mut rest = entries;
        let mut scratch = Scratch::default();
        for sampler in *samplers {
            let (stratum, later) = rest.split_at(sampler.ties.n() as usize);
            let value = sampler.value(stratum, &mut scratch);
            (sum, tied, rest) = (sum + value.0, tied + value.1, later);
        }
        let mut counts = vec![0; run.map_or(0, |run| entries.len().div_ceil(run) * groups)];
        if let Some(run) = run {
            entries.iter().enumerate().for_each(|(place, group)| counts[place / run * groups + group] += 1);
        }
        ((self.height)(sum, tied), Totals { sum, tied: tied as i128, counts })
    }

    fn update(&mut self, entries: &[usize], [a, b]: [usize; 2], totals: &mut Totals, accept: impl FnOnce(f64) -> bool) {
        let layout = self.layout;
        let places = [a.min(b), a.max(b)];
        let [low, high] = places.map(|at| &layout.blocks[at]);
        let [down, up] = places.map(|at| entries[at]);
        layout.recount(&mut totals.counts, places, [down, up], 1);
        let mut sum = totals.sum;
        let mut tied = totals.tied;
        let counts = &totals.counts;
        if low != high {
            // What each place gains by having the one group below it and the other above, and not the reverse.
            let gain = |range: Range<usize>| {
                i128::from(match layout.matrix.map(|matrix| (matrix.row(down), matrix.row(up))) {
                    Some((down, up)) => layout.sum(range, entries, counts, |at| down[at].wrapping_sub(up[at])),
                    None => layout.sum(range, entries, counts, |at| order(down, at) - order(up, at)),
                })
            };
            sum += gain(low.clone()) + 2 * gain(low.end..high.start) + gain(high.clone());
            if self.follows_ties {
                let lead = |block: &Range<usize>| {
                    layout.sum(block.clone(), entries, counts, |at| i64::from(at == down) - i64::from(at == up))
                };
                tied += i128::from(lead(low) - lead(high) - 2);
            }
        }
        if accept((self.height)(sum, tied as u128)) {
            (totals.sum, totals.tied) = (sum, tied);
        } else {
            layout.recount(&mut totals.counts, places, [down, up], -1);
        }
    }
}

/// Kendall's weight of a lower and a higher observation in these groups, which are below 2³¹.
#[inline]
fn order(lower: usize, higher: usize) -> i64 {
    (higher as i32 - lower as i32).signum().into()
}
