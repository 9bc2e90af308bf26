//! Random numbers whose values are part of the project's promise.
//!
//! Only the raw generator comes from outside. Bounded integers and shuffles are drawn here, so that no upgrade of a
//! dependency can change the result of a seed.

use rand_pcg::Pcg64Dxsm;
use rand_pcg::rand_core::Rng;

/// One of 2⁶⁴ independent streams of random numbers for a seed. Starting one takes a few nanoseconds.
///
/// ```
/// use permstat_resample::Stream;
///
/// let mut cards = [1, 2, 3, 4, 5];
/// Stream::new(7, 0).shuffle(&mut cards);
/// cards.sort();
/// assert_eq!(cards, [1, 2, 3, 4, 5]);
/// ```
#[derive(Debug, Clone)]
pub struct Stream(Pcg64Dxsm);

impl Stream {
    /// The stream numbered `index` of `seed`.
    #[inline]
    pub fn new(seed: u64, index: u64) -> Self {
        // Distinct pairs give distinct states, and every bit of the state depends on both numbers.
        let key = mix(seed);
        let high = mix(key ^ index);
        let low = mix(high ^ key.rotate_left(32));
        Self(Pcg64Dxsm::new(u128::from(high) << 64 | u128::from(low), key.into()))
    }

    /// 64 random bits.
    #[inline]
    pub fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform number in [0, 1), with 53 random bits.
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        (self.bits() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A uniform integer below `bound`, without bias; 0 if the bound is 0.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        self.several_below([bound])[0]
    }

    /// Independent uniform integers below each of `bounds`, all from one random word (Brackett-Rozinsky & Lemire
    /// 2024). The product of the bounds must be below 2⁶⁴, and is best kept below 2⁶⁰.
    #[inline]
    pub fn several_below<const N: usize>(&mut self, bounds: [usize; N]) -> [usize; N] {
        let product = bounds.iter().fold(1u64, |product, &bound| product.wrapping_mul(bound as u64));
        loop {
            // The word is a fraction of 2⁶⁴. Each bound moves one digit of a mixed radix out of it, as if the word were
            // multiplied by the whole `product` at once.
            let mut rest = self.bits();
            let digits = bounds.map(|bound| {
                let wide = u128::from(rest) * bound as u128;
                rest = wide as u64;
                (wide >> 64) as usize
            });
            // Lemire's rule: rejecting the lowest 2⁶⁴ mod `product` remainders leaves each result equally many words.
            // The first test nearly always spares the division, and always where the product is 0.
            if rest >= product || rest >= product.wrapping_neg() % product {
                return digits;
            }
        }
    }

    /// Puts `items` in a uniformly random order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        self.choose(items, items.len().saturating_sub(1));
    }

    /// Moves a uniformly random ordered sample of `count` items to the front, and returns it.
    pub fn choose<'a, T>(&mut self, items: &'a mut [T], count: usize) -> &'a mut [T] {
        let count = count.min(items.len());
        let mut placed = 0;
        // Either way the product of the bounds is below 2⁵⁶, so fewer than one word in 256 is rejected.
        if items.len() < 1 << 14 {
            self.place::<4, T>(items, &mut placed, count);
        } else if items.len() < 1 << 28 {
            self.place::<2, T>(items, &mut placed, count);
        }
        self.place::<1, T>(items, &mut placed, count);
        &mut items[..count]
    }

    /// Steps of a Fisher-Yates shuffle, `N` to a random word.
    #[inline]
    fn place<const N: usize, T>(&mut self, items: &mut [T], placed: &mut usize, count: usize) {
        // The first `placed` items are the sample so far, and the others are the rest in some order.
        while *placed + N <= count {
            let left = items.len() - *placed;
            for offset in self.several_below::<N>(std::array::from_fn(|step| left - step)) {
                items.swap(*placed, *placed + offset);
                *placed += 1;
            }
        }
    }
}

/// The SplitMix64 step, a bijection in which every bit affects every other.
#[inline]
fn mix(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_seed_s_values_never_change() {
        let mut stream = Stream::new(7, 3);
        let mut items = [0, 1, 2, 3, 4, 5, 6];
        stream.shuffle(&mut items);
        assert_eq!(
            (items, stream.below(1000), stream.bits()),
            ([5, 6, 4, 1, 2, 0, 3], 865, 13_302_831_415_638_125_580)
        );
    }

    #[test]
    fn neighbouring_streams_start_independently() {
        let mut cells = [0.0f64; 64];
        for index in 0..64_000 {
            cells[Stream::new(1, index).below(8) * 8 + Stream::new(1, index + 1).below(8)] += 1.0;
        }
        let chi_square: f64 = cells.iter().map(|count| (count - 1000.0).powi(2) / 1000.0).sum();
        assert!(chi_square < 110.0, "{chi_square}");
    }
}
