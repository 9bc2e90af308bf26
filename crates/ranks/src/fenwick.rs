//! Running sums under point updates.

use std::ops::AddAssign;

/// A binary indexed tree (Fenwick, 1994): adding to a slot and summing the slots below one each take O(log n).
///
/// ```
/// let mut seen = permstat_ranks::Fenwick::<u32>::new(10);
/// seen.add(3, 1);
/// seen.add(7, 2);
/// assert_eq!([seen.below(3), seen.below(4), seen.below(10)], [0, 1, 3]);
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Fenwick<T> {
    sums: Vec<T>,
}

impl<T: Copy + Default + AddAssign> Fenwick<T> {
    /// The slots `0..slots`, all zero.
    pub fn new(slots: usize) -> Self {
        Self { sums: vec![T::default(); slots] }
    }

    /// Adds `amount` to a `slot`. One beyond the last is ignored.
    pub fn add(&mut self, mut slot: usize, amount: T) {
        while let Some(sum) = self.sums.get_mut(slot) {
            *sum += amount;
            slot |= slot + 1;
        }
    }

    /// The sum of the slots strictly below `slot`.
    pub fn below(&self, slot: usize) -> T {
        let mut end = slot.min(self.sums.len());
        let mut total = T::default();
        while end > 0 {
            total += self.sums[end - 1];
            end &= end - 1;
        }
        total
    }

    /// Sets every slot to zero.
    pub fn clear(&mut self) {
        self.sums.fill(T::default());
    }
}
