//! Several moving sums, one after another, of a long sequence of big numbers.
//!
//! Multiplying a polynomial by (1 − qᵃ)/(1 − q) replaces each coefficient by the sum of the last a. A sequence that
//! outgrows the caches is read and written once for all the windows, which themselves stay in a cache.

use permstat_core::parallel;

/// The sequence is cut into this many pieces, for as many threads.
const PIECES: usize = 4;

/// Replaces `words` by their moving sums of each of the `spans`. Every number and every sum has `width` words.
///
/// The windows are kept in `space`, since fresh memory for each call would cost many page faults.
pub(super) fn moving_sums(words: &mut [u64], width: usize, spans: &[usize], space: &mut Vec<u64>) {
    debug_assert!(!spans.is_empty() && words.len().is_multiple_of(width));
    let piece = (words.len() / width).div_ceil(PIECES) * width;
    let reach = spans.iter().sum::<usize>() * width;
    space.clear();
    space.resize(words.len().div_ceil(piece) * reach, 0);
    // A sum depends only on the `reach` words before it. Each piece first fills its windows from those, while they are
    // still unchanged, and only then are the pieces overwritten.
    let filled = parallel::map_items(space.chunks_mut(reach).collect(), |index, mut space| {
        let rings = spans.iter().filter_map(|&span| space.split_off_mut(..span * width));
        let mut windows: Vec<Window> = rings.map(|ring| Window { ring, oldest: 0, sum: vec![0; width] }).collect();
        for number in words[(index * piece).saturating_sub(reach)..index * piece].chunks_exact(width) {
            pass(&mut windows, number);
        }
        windows
    });
    parallel::map_items(words.chunks_mut(piece).zip(filled).collect(), |_, (piece, mut windows)| {
        for number in piece.chunks_exact_mut(width) {
            pass(&mut windows, number);
            windows.last().into_iter().for_each(|window| number.copy_from_slice(&window.sum));
        }
    });
}

/// Feeds a `number` to the first window, its sum to the second, and so on.
fn pass(windows: &mut [Window], number: &[u64]) {
    windows.iter_mut().fold(number, |entering, window| window.push(entering));
}

/// The last few numbers, in a ring, and their sum.
struct Window<'a> {
    ring: &'a mut [u64],
    oldest: usize,
    sum: Vec<u64>,
}

impl Window<'_> {
    /// Puts `entering` in the place of the oldest number, and returns the sum.
    fn push(&mut self, entering: &[u64]) -> &[u64] {
        let place = self.oldest..self.oldest + entering.len();
        let mut carries = (false, false);
        self.oldest = if place.end < self.ring.len() { place.end } else { 0 };
        let rest = exchange::<8>((&mut self.sum, &mut self.ring[place], entering), &mut carries);
        exchange::<1>(exchange::<4>(rest, &mut carries), &mut carries);
        &self.sum
    }
}

/// The words of a sum, of the number that leaves it and of the one that enters.
type Words<'a> = (&'a mut [u64], &'a mut [u64], &'a [u64]);

/// Treats runs of `N` words, which compile to unbroken chains of add-with-carry instructions, and returns the rest.
#[inline(always)]
fn exchange<'a, const N: usize>((sum, oldest, entering): Words<'a>, (carry, borrow): &mut (bool, bool)) -> Words<'a> {
    let sum = sum.as_chunks_mut::<N>();
    let oldest = oldest.as_chunks_mut::<N>();
    let entering = entering.as_chunks::<N>();
    for ((sum, oldest), entering) in sum.0.iter_mut().zip(oldest.0).zip(entering.0) {
        let mut run = *sum;
        for at in 0..N {
            (run[at], *carry) = run[at].carrying_add(entering[at], *carry);
        }
        for at in 0..N {
            (run[at], *borrow) = run[at].borrowing_sub(oldest[at], *borrow);
        }
        (*sum, *oldest) = (run, *entering);
    }
    (sum.1, oldest.1, entering.1)
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;
    use proptest::prelude::*;

    use super::*;

    fn numbers(words: &[u64], width: usize) -> Vec<BigUint> {
        let number = |words: &[u64]| words.iter().rev().fold(BigUint::ZERO, |high, &word| (high << 64) + word);
        words.chunks(width).map(number).collect()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 48,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn they_are_the_sums_of_each_window_in_turn(
            width in 2usize..40,
            words in prop::collection::vec(prop_oneof![any::<u64>(), Just(u64::MAX), Just(0)], 40..1200),
            spans in prop::collection::vec(1usize..9, 1..5),
        ) {
            let mut old = words[..words.len() / width * width].to_vec();
            old.chunks_mut(width).for_each(|number| number[width - 1] = 0);
            let mut expected = numbers(&old, width);
            for &span in &spans {
                expected = (1..=expected.len()).map(|end| expected[end.saturating_sub(span)..end].iter().sum()).collect();
            }
            moving_sums(&mut old, width, &spans, &mut vec![1; 5]);
            prop_assert_eq!(numbers(&old, width), expected);
        }
    }
}
