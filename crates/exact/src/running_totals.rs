//! A whole law of an integer statistic, from which any tail is read at once.

use permstat_core::Region;

use crate::Share;

/// The attainable values of a statistic whose arrangements fit 128 bits, with the number below each.
#[derive(Debug)]
pub(crate) struct RunningTotals {
    /// Ascending.
    values: Vec<i128>,
    /// One longer: the last is the total.
    below: Vec<u128>,
}

impl RunningTotals {
    /// From distinct values, ascending, with their counts.
    pub(crate) fn new(law: impl IntoIterator<Item = (i128, u128)>) -> Self {
        let mut totals = Self { values: Vec::new(), below: vec![0] };
        let mut total = 0;
        for (value, count) in law {
            total += count;
            totals.values.push(value);
            totals.below.push(total);
        }
        totals
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.below[..])
    }

    pub(crate) fn share(&self, region: Region) -> Share {
        let total = self.below[self.values.len()];
        let up_to = |bound: i128| self.below[self.values.partition_point(|&value| value <= bound)];
        let from = |bound: i128| total - self.below[self.values.partition_point(|&value| value < bound)];
        Share::new(&(region.lower_bound().map_or(0, up_to) + region.upper_bound().map_or(0, from)), &total)
    }
}
