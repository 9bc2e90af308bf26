//! Fisher's combination of the one-sided exact tests on all upper sets of a grid.

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Cost, Limits, Result};
use permstat_exact::{Recursion, Wide};

/// A set that holds each row of the grid from some column on, with its test.
struct UpperSet {
    /// Its cells, as the part of each row of the grid.
    starts: Vec<usize>,
    /// The least count that the second group can have in it, and −2 ln P for that count and each larger one.
    least: u64,
    evidence: Vec<f64>,
}

/// The proper upper sets of a grid of two ordered responses.
pub(super) struct UpperSets {
    width: usize,
    sets: Vec<UpperSet>,
}

impl UpperSets {
    /// For a grid of this `width` with the `totals`, of which the second group has `members`.
    pub(super) fn new(totals: &[u64], width: usize, members: u64, limits: &Limits) -> Result<Self> {
        let height = totals.len() / width;
        let n = totals.iter().sum::<u64>();
        let count = ln_binomial((height + width) as u64, width as u64).exp();
        let entries = count * (members.min(n - members) as f64 + (height + 10) as f64);
        let meter = limits.admit("testing every upper set", Cost::new(50.0 * entries, 32.0 * entries))?;
        let mut starts = vec![0; height];
        let mut sets = Vec::new();
        // A later row starts no later. The first list of starts is the whole grid, and the last is empty.
        while let Some(row) = (0..height).rfind(|&row| starts[row] < if row == 0 { width } else { starts[row - 1] }) {
            starts[row] += 1;
            starts[row + 1..].fill(0);
            let (least, evidence) = evidence(inside(&starts, width, totals), members, n);
            meter.advance(50.0 * evidence.len() as f64)?;
            sets.push(UpperSet { starts: starts.clone(), least, evidence });
        }
        sets.pop();
        Ok(Self { width, sets })
    }

    pub(super) fn count(&self) -> usize {
        self.sets.len()
    }

    /// −2 Σ ln P, when the second group has these `counts`.
    pub(super) fn statistic(&self, counts: &[u64]) -> f64 {
        self.sets.iter().map(|set| set.evidence[(inside(&set.starts, self.width, counts) - set.least) as usize]).sum()
    }
}

fn inside(starts: &[usize], width: usize, counts: &[u64]) -> u64 {
    counts.chunks_exact(width).zip(starts).flat_map(|(row, &start)| &row[start..]).sum()
}

/// The least number of `members` among `total` of n observations, and −2 ln of each upper tail.
fn evidence(total: u64, members: u64, n: u64) -> (u64, Vec<f64>) {
    let least = (total + members).saturating_sub(n);
    let rest = n as f64 - (total + members) as f64;
    let ratio = |x: f64| (total as f64 - x) * (members as f64 - x) / ((x + 1.0) * (rest + x + 1.0));
    let mut tails: Vec<Wide> = Recursion::new(least..=total.min(members), ratio).terms().collect();
    for at in (1..tails.len()).rev() {
        tails[at - 1] = tails[at - 1] + tails[at];
    }
    (least, tails.iter().map(|&tail| 2.0 * (tails[0] / tail).ln()).collect())
}
