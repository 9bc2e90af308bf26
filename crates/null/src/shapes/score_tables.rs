//! Random tables whose columns have scores, by which the shapes of counted observations resample.

use std::collections::BTreeMap;

use permstat_core::{Cost, Limits, Result};
use permstat_resample::Stream;
use permstat_resample::table::TableSampler;

/// What the tables of all threads take together, for each cell of one.
const BYTES_PER_CELL: f64 = 64.0;

/// The distinct `values`, ascending, each with the sum of its `counts`.
pub(super) fn tallied_classes(values: &[i64], counts: &[u64]) -> Vec<(i64, u64)> {
    let mut classes = BTreeMap::new();
    values.iter().zip(counts).for_each(|(&value, count)| *classes.entry(value).or_insert(0) += count);
    classes.into_iter().collect()
}

#[derive(Debug, Clone)]
pub(super) struct ScoreTables {
    scores: Vec<i64>,
    cells: f64,
    sampler: TableSampler,
}

impl ScoreTables {
    /// For the totals of the `rows`, and the score and the total of each of the `columns`.
    pub(super) fn new(rows: &[u64], columns: &[(i64, u64)]) -> Result<Self> {
        let (scores, totals): (Vec<i64>, Vec<u64>) = columns.iter().copied().unzip();
        let cells = rows.len() as f64 * columns.len() as f64;
        Ok(Self { scores, cells, sampler: TableSampler::two_way(rows, &totals)? })
    }

    /// Checks that the tables fit in memory.
    pub(super) fn admit(&self, limits: &Limits) -> Result<()> {
        limits.admit("drawing random tables", Cost::new(0.0, BYTES_PER_CELL * self.cells)).map(drop)
    }

    /// The steps of one draw.
    pub(super) fn work(&self) -> f64 {
        self.sampler.work() + 2.0 * self.cells
    }

    /// Draws the `statistic` of the sums of the scores in each row.
    pub(super) fn drawing<T>(&self, statistic: impl Fn(&[i128]) -> T) -> impl FnMut(&mut Stream) -> T {
        let mut tables = self.sampler.tables();
        let mut sums = Vec::new();
        let of_row = |row: &[u64]| -> i128 {
            row.iter().zip(&self.scores).map(|(&count, &score)| i128::from(count) * i128::from(score)).sum()
        };
        move |stream| {
            sums.clear();
            sums.extend(tables.draw(stream).chunks_exact(self.scores.len()).map(of_row));
            statistic(&sums)
        }
    }
}
