//! One pass over all pairs, in O(n) memory.

use permstat_core::{Cost, Limits, Result, parallel};

use super::Dissimilarities;

/// A long pass deals its rows to this many bands, whatever the number of threads.
const BANDS: usize = 8;

const LONG_PASS: f64 = 2e5;

/// Gives `absorb` each observation i with its dissimilarities from the earlier ones, on each of the `sides`.
///
/// There is one result for each band of rows, which begins as `start` makes it.
pub(crate) fn over_rows<T: Send>(
    sides: &[Dissimilarities],
    limits: &Limits,
    start: impl Fn() -> T + Sync + Send,
    absorb: impl Fn(&mut T, usize, &mut [Vec<f64>]) + Sync + Send,
) -> Result<Vec<T>> {
    let per_pair: f64 = sides.iter().map(|side| 1.0 + side.work_per_pair()).sum();
    let work = per_pair * sides[0].pairs();
    let meter = limits.admit("a pass over all pairs", Cost::new(work, 0.0))?;
    let bands = if work > LONG_PASS { BANDS } else { 1 };
    parallel::try_map(bands, |band| {
        let mut result = start();
        let mut rows = vec![Vec::new(); sides.len()];
        for i in (band..sides[0].n()).step_by(bands) {
            meter.advance(per_pair * i as f64)?;
            for (side, row) in sides.iter().zip(&mut rows) {
                row.resize(i, 0.0);
                side.fill(i, row);
            }
            absorb(&mut result, i, &mut rows);
        }
        Ok(result)
    })
}
