//! The ways to share an amount among rows of bounded capacity.

use permstat_core::Result;

use crate::Count;

/// The most rows in a run of twins, so that the number of their orders fits a word: 20! < 2⁶⁴ < 21!.
pub(super) const LONGEST_RUN: usize = 20;

/// The vectors x with 0 ≤ xᵢ ≤ boundᵢ and a given sum.
///
/// A row may be the twin of the one before it, with the same bound. Of the vectors that differ only in the order of
/// twins, the one that never rises among them stands for all.
#[derive(Debug, Clone, Copy)]
pub(super) struct Splits<'a> {
    pub(super) bounds: &'a [u64],
    pub(super) twins: &'a [bool],
}

impl Splits<'_> {
    /// Visits the vectors that add up to `amount`, which is at most the sum of the bounds.
    #[inline]
    pub(super) fn for_each(self, amount: u64, mut visit: impl FnMut(&[u64]) -> Result<()>) -> Result<()> {
        debug_assert_eq!(self.bounds.len(), self.twins.len());
        debug_assert_ne!(self.twins.first(), Some(&true), "the first row has none before it");
        let rows = self.bounds.len();
        let mut split = vec![0; rows];
        self.fill(&mut split, 0, amount);
        loop {
            visit(&split)?;
            // Most successors only move one unit to the last row, which needs no search.
            if rows > 1 && split[rows - 2] > 0 && split[rows - 1] < self.bounds[rows - 1] && !self.twins[rows - 1] {
                split[rows - 2] -= 1;
                split[rows - 1] += 1;
            } else if !self.advance(&mut split) {
                return Ok(());
            }
        }
    }

    /// Moves to the next vector in descending order, if there is one.
    fn advance(self, split: &mut [u64]) -> bool {
        // Find the last row that can pass one unit on. `later` is what the rows after it held.
        let mut later = 0;
        for row in (0..split.len()).rev() {
            if split[row] > 0 {
                split[row] -= 1;
                if self.fill(split, row + 1, later + 1) {
                    return true;
                }
                later += 1 + split[row];
            }
        }
        false
    }

    /// Gives each row from `first` on as much as it can take, and says whether that used up the `amount`.
    fn fill(self, split: &mut [u64], first: usize, mut amount: u64) -> bool {
        // A twin takes no more than the row before it. Nothing is written unless the whole amount fits.
        let room = |row: usize, before: u64| if self.twins[row] { before } else { self.bounds[row] };
        let mut before = first.checked_sub(1).map_or(0, |row| split[row]);
        let mut capacity = 0;
        for row in first..split.len() {
            before = room(row, before);
            capacity += before;
        }
        if capacity < amount {
            return false;
        }
        for row in first..split.len() {
            split[row] = amount.min(room(row, split[row.saturating_sub(1)]));
            amount -= split[row];
        }
        true
    }

    /// The number of vectors that `split` stands for.
    pub(super) fn orders<C: Count>(self, split: &[u64]) -> C {
        // `orders` is the multinomial coefficient of the present run of twins so far. Its next member multiplies it by
        // its `place` in the run, over its place among the `equal` ones, and the division is exact.
        let mut all = C::one();
        let mut orders = 1;
        let mut place = 1;
        let mut equal = 1;
        for row in 1..split.len() {
            if self.twins[row] {
                place += 1;
                equal = if split[row] == split[row - 1] { equal + 1 } else { 1 };
                orders = orders * place / equal;
            } else if place > 1 {
                all = all.times(&C::from_u64(orders));
                (orders, place, equal) = (1, 1, 1);
            }
        }
        all.times(&C::from_u64(orders))
    }

    /// About how many vectors add up to `amount`: a coefficient of a product of Gaussian binomials.
    pub(super) fn count(self, amount: u64) -> f64 {
        // The coefficients are symmetric, so the nearer end will do.
        let amount = amount.min(self.bounds.iter().sum::<u64>() - amount) as usize;
        let mut ways = vec![0.0f64; amount + 1];
        let mut place = 0;
        ways[0] = 1.0;
        for (&bound, &twin) in self.bounds.iter().zip(self.twins) {
            place = if twin { place + 1 } else { 1 };
            // Multiply by (1 − q^(bound + place))/(1 − q^place).
            let step = bound as usize + place;
            (step..=amount).rev().for_each(|sum| ways[sum] -= ways[sum - step]);
            (place..=amount).for_each(|sum| ways[sum] += ways[sum - place]);
        }
        // The subtractions can cancel badly, or leave ∞ − ∞.
        if ways[amount].is_finite() { ways[amount].abs() } else { f64::INFINITY }
    }
}
