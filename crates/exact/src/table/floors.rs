//! Lower bounds on a sum of terms, by which the network settles paths in bulk.
//!
//! The least key of a part of a table is a transport problem. Dropping the columns' totals makes it one small problem
//! for each row: share the row's total among its cells as cheaply as possible. The sum of those minima is a floor.

use permstat_core::{Error, Result};

/// Keys and their bounds stay below this, so that a few of them can be added.
pub(super) const LARGEST_KEY: i64 = 1 << 60;

/// Fails unless keys whose sizes add up to `size` can be summed.
pub(super) fn check_size(size: i128) -> Result<()> {
    if size < LARGEST_KEY.into() {
        Ok(())
    } else {
        Err(Error::data("the terms of the statistic are too large to be counted exactly"))
    }
}

/// The mean slope of a column's terms at their expected counts, for a column with this `share` of the observations.
///
/// Taking it off changes the key by a constant. It acts as the Lagrange multiplier of the column's total, which the
/// floors ignore, and so makes them nearly tight.
pub(super) fn typical_slope(cells: &[Vec<i64>], rows: &[u64], share: f64) -> i128 {
    debug_assert!(cells.iter().all(|cell| cell.len() >= 2), "empty rows and columns are left out");
    let slope = |(cell, &row): (&Vec<i64>, &u64)| {
        let step = |count: usize| {
            let count = count.min(cell.len() - 2);
            cell[count + 1] as f64 - cell[count] as f64
        };
        // The step from a count to the next is the slope halfway between them. Interpolate between two steps.
        let at = (row as f64 * share - 0.5).max(0.0);
        row as f64 * (step(at as usize) * (1.0 - at.fract()) + step(at as usize + 1) * at.fract())
    };
    (cells.iter().zip(rows).map(slope).sum::<f64>() / rows.iter().sum::<u64>() as f64) as i128
}

/// For each part, and each amount up to `most` that its stages share, a lower bound on the sum of their `terms`.
/// The parts are in the order of [`Part::index`](super::halves::Part::index).
///
/// It takes the smallest increments wherever they are, which is the true minimum if the terms are convex.
pub(super) fn floors(terms: &[&[i64]], most: u64) -> Vec<Vec<i64>> {
    let sweep = |stages: &mut dyn Iterator<Item = &&[i64]>| {
        let mut floors = vec![vec![0]];
        // Of the stages so far: the smallest increments, ascending, and the sum of the terms at the count 0.
        let mut increments = Vec::new();
        let mut empty = 0;
        for terms in stages {
            empty += terms[0];
            increments.extend(terms.windows(2).map(|pair| pair[1] - pair[0]));
            increments.sort();
            increments.truncate(most as usize);
            let sums = increments.iter().scan(i128::from(empty), |sum, &increment| {
                *sum += i128::from(increment);
                Some((*sum).clamp((-LARGEST_KEY).into(), LARGEST_KEY.into()) as i64)
            });
            floors.push(std::iter::once(empty).chain(sums).collect());
        }
        floors
    };
    let mut all = sweep(&mut terms.iter());
    all.extend(sweep(&mut terms.iter().rev()).into_iter().rev());
    all
}
