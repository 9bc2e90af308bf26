//! The midranks of all distances.

use permstat_core::{Cost, Limits, Result, Symmetric, Tolerance};

use super::Distances;

impl Distances<'_> {
    /// The midranks less their mean, which are halves of integers. They take the place of the distances, so that
    /// just an index is held beside the one matrix.
    pub(crate) fn centered_ranks(&self, limits: &Limits) -> Result<Symmetric> {
        let pairs = self.plain().pairs();
        let memory = if pairs > u32::MAX.into() { f64::INFINITY } else { 12.0 * pairs };
        limits.admit("ranking all distances", Cost::new(pairs * (100.0 + self.work_per_pair()), memory))?;
        let mut matrix = self.plain().matrix();
        let values = matrix.values_mut();
        let mut order: Vec<u32> = (0..values.len() as u32).collect();
        order.sort_unstable_by_key(|&place| values[place as usize].to_bits());
        let mut below = 0;
        while let Some(&first) = order.get(below) {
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
