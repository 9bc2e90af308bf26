//! Pairs of rows, compared on ordered columns.

use permstat_core::{Result, Table};
use permstat_null::{FixedMargins, Inference, Sides, Test, Verdict};

use super::ScoreSum;

/// The pairs of observations in which the `second` row's is higher, less those in which it is lower.
#[inline]
pub(super) fn net_pairs(first: &[u64], second: &[u64]) -> i128 {
    let mut first_below = 0;
    let mut second_below = 0;
    let mut net = 0;
    for (&a, &b) in first.iter().zip(second) {
        net += i128::from(b) * i128::from(first_below) - i128::from(a) * i128::from(second_below);
        (first_below, second_below) = (first_below + a, second_below + b);
    }
    net
}

/// Each pair of rows, the earlier first.
pub(super) fn row_pairs(rows: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..rows).flat_map(move |first| (first + 1..rows).map(move |second| (first, second)))
}

/// The sum of the absolute [`net_pairs`] over the pairs of rows, each times the `weights` of both.
#[derive(Debug)]
pub(super) struct Separation {
    pub(super) weights: Vec<f64>,
}

impl Separation {
    pub(super) fn of(&self, counts: &[u64]) -> f64 {
        let width = counts.len() / self.weights.len();
        let mut sum = 0.0;
        let row = |row: usize| &counts[row * width..][..width];
        for (a, first) in self.weights.iter().enumerate() {
            for (b, second) in self.weights.iter().enumerate().skip(a + 1) {
                sum += size(net_pairs(row(a), row(b))) * first * second;
            }
        }
        sum
    }

    /// The steps that it takes.
    pub(super) fn work(table: &Table) -> f64 {
        (table.counts().len() * table.shape()[0]) as f64
    }

    /// Tests it with both margins fixed. For two rows that is the two-sided rank-sum test.
    pub(super) fn test(&self, table: &Table, inference: &Inference) -> Result<Verdict> {
        if let [first, second] = table.rows().collect::<Vec<_>>()[..] {
            return Test::new(&ScoreSum::of_ranks(first, second), Sides::Upper).folded().run(inference);
        }
        let shape = FixedMargins::custom(table, |counts| self.of(counts)).work(Self::work(table));
        Test::new(&shape, Sides::Upper).run(inference)
    }
}

/// The direct conversion from 128 bits is slow.
#[inline]
fn size(net: i128) -> f64 {
    let size = net.unsigned_abs();
    (size >> 63) as i64 as f64 * 2f64.powi(63) + (size as i64 & i64::MAX) as f64
}
