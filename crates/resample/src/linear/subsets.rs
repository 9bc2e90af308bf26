//! Uniformly random subsets of one size, as bit masks.

use super::mask_sums::trim;
use crate::Stream;

/// The finest density of the first guess is 2 to minus this power.
const MOST_DIGITS: u32 = 8;

/// Draws independent bits of about the right density, then sets or clears random bits until the count is right.
/// Neither step favours any place, so all subsets of that size are equally likely.
#[derive(Debug, Clone, Copy)]
pub(super) struct Subsets {
    n: usize,
    chosen: usize,
    /// The density is `numerator` / 2^`digits`, and each digit takes one random word for 64 bits.
    numerator: u64,
    digits: u32,
}

impl Subsets {
    /// For at least one and at most half of `n`.
    pub(super) fn new(n: usize, chosen: usize) -> Self {
        debug_assert!(0 < chosen && 2 * chosen <= n);
        let with = |digits| {
            let numerator = (((chosen as u64) << digits) + (n as u64 - 1) / 2) / n as u64;
            Self { n, chosen, numerator, digits }
        };
        (0..=MOST_DIGITS).map(with).min_by_key(Self::work).unwrap_or_else(|| with(0))
    }

    pub(super) fn words(&self) -> usize {
        self.n.div_ceil(64)
    }

    /// In integers, because it selects the density and so the result of a seed.
    pub(super) fn work(&self) -> u64 {
        let n = self.n as u64;
        let chosen = self.chosen as u64;
        let expected = (self.numerator * n) >> self.digits;
        // The first guess misses by its bias and by chance. A correction takes n/(eligible bits) tries.
        let chance = expected.isqrt() / 3;
        let settings = (chosen.saturating_sub(expected) + chance) * n / (n - chosen);
        let clearings = (expected.saturating_sub(chosen) + chance) * n / chosen;
        self.words() as u64 * u64::from(2 + 2 * self.digits) + 3 * (settings + clearings)
    }

    /// Fills `mask`, which has [`words`](Self::words) words.
    #[inline]
    pub(super) fn draw(&self, stream: &mut Stream, mask: &mut [u64]) {
        debug_assert_eq!(mask.len(), self.words());
        for word in mask.iter_mut() {
            // An `or` takes the density from p to (1 + p)/2, and an `and` to p/2.
            *word = (0..self.digits).fold(0, |word, digit| {
                if self.numerator >> digit & 1 == 1 { word | stream.bits() } else { word & stream.bits() }
            });
        }
        trim(mask, self.n);
        let count: usize = mask.iter().map(|word| word.count_ones() as usize).sum();
        // Clearing bits is setting those of the complement, which makes the inner loop the shorter.
        let inversion = u64::from(count > self.chosen).wrapping_neg();
        mask.iter_mut().for_each(|word| *word ^= inversion);
        let missing = count.abs_diff(self.chosen) as u64;
        // Four places below 2¹⁴ come from one word with hardly a rejection.
        if self.n < 1 << 14 {
            self.set_more::<4>(stream, mask, missing);
        } else {
            self.set_more::<1>(stream, mask, missing);
        }
        mask.iter_mut().for_each(|word| *word ^= inversion);
    }

    /// Sets random bits, `N` to a random word, until `missing` of them were new.
    #[inline]
    fn set_more<const N: usize>(&self, stream: &mut Stream, mask: &mut [u64], mut missing: u64) {
        while missing > 0 {
            for place in stream.several_below([self.n; N]) {
                let word = &mut mask[place / 64];
                missing -= !*word >> (place % 64) & 1;
                *word |= 1 << (place % 64);
                if missing == 0 {
                    return;
                }
            }
        }
    }
}
