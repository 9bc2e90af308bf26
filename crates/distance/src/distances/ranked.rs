//! The midranks of all distances.

use permstat_core::{Cost, Limits, Result, Symmetric, Tolerance, parallel};

use super::Distances;

const TASK: &str = "ranking all distances";

/// So many distances are treated without asking the watcher.
const RUN: usize = 1 << 18;

impl Distances<'_> {
    /// The midranks less their mean, which are halves of integers. They take the place of the distances, so that
    /// just an index is held beside the one matrix.
    pub(crate) fn centered_ranks(&self, limits: &Limits) -> Result<Symmetric> {
        let pairs = self.plain().pairs();
        let memory = if pairs > u32::MAX.into() { f64::INFINITY } else { 12.0 * pairs };
        limits.admit(TASK, Cost::new(pairs * (100.0 + self.work_per_pair()), memory))?;
        let mut matrix = self.plain().matrix();
        let values = matrix.values_mut();
        let mut order: Vec<u32> = (0..values.len() as u32).collect();
        sort(&mut order, values, limits)?;
        let mut below = 0;
        let mut polled = 0;
        while let Some(&first) = order.get(below) {
            if below >= polled + RUN {
                limits.poll(TASK)?;
                polled = below;
            }
            // Distances that differ by no more than rounding get one midrank.
            let bound = Tolerance::FORMULA.above(values[first as usize]);
            let tied = 1 + order[below + 1..].iter().take_while(|&&place| values[place as usize] <= bound).count();
            let rank = ((2 * below + tied) as f64 - pairs) / 2.0;
            order[below..below + tied].iter().for_each(|&place| values[place as usize] = rank);
            below += tied;
        }
        Ok(matrix)
    }
}

/// Sorts `places` by their `values`, which are not negative. A long list is halved at its median, so that the halves
/// can be sorted at the same time and the work can be cancelled.
fn sort(places: &mut [u32], values: &[f64], limits: &Limits) -> Result<()> {
    limits.poll(TASK)?;
    let key = |place: &u32| values[*place as usize].to_bits();
    if places.len() <= RUN {
        places.sort_unstable_by_key(key);
        return Ok(());
    }
    let (lower, _, upper) = places.select_nth_unstable_by_key(places.len() / 2, key);
    let (first, second) = parallel::join(|| sort(lower, values, limits), || sort(upper, values, limits));
    first.and(second)
}
