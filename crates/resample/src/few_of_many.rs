//! Many small ordered samples from one large population.

use crate::{Stream, vectorized};

/// This many samples are drawn side by side.
const LANES: usize = 64;

/// Draws ordered samples without replacement from `0..n` less one member, many at a time and with no state of size n.
///
/// Where repeats are rare it draws with replacement and discards the samples that have one, which vectorises.
///
/// ```
/// use permstat_resample::{FewOfMany, Stream};
///
/// let values: Vec<f64> = (0..100).map(f64::from).collect();
/// let mut sums = Vec::new();
/// let triples = FewOfMany::new(100, 99, 3);
/// triples.sums(&mut Stream::new(1, 0), 500, |_, member| values[member], |batch| sums.extend_from_slice(batch));
/// assert!(sums.len() == 500 && sums.iter().all(|&sum| (3.0..=291.0).contains(&sum)));
/// ```
#[derive(Debug, Clone, Copy)]
pub struct FewOfMany {
    /// The members that can be drawn. The excluded one's number stands for this, the last.
    available: u32,
    excluded: u32,
    size: usize,
}

impl FewOfMany {
    /// Samples of `size`, or of all if there are fewer, from `0..n` without `excluded`.
    pub fn new(n: u32, excluded: u32, size: usize) -> Self {
        let available = n.saturating_sub(1);
        Self { available, excluded, size: size.min(available as usize) }
    }

    /// The steps that one sample takes.
    pub fn work(&self) -> f64 {
        let size = self.size as f64;
        if self.rarely_repeats() { 2.0 + size * (1.5 + size / 20.0) } else { 10.0 + 4.0 * size }
    }

    /// Draws `count` samples, and gives `visit` the sum of `term(place, member)` over each, a batch at a time.
    pub fn sums(
        &self,
        stream: &mut Stream,
        count: u64,
        term: impl Fn(usize, usize) -> f64,
        mut visit: impl FnMut(&[f64]),
    ) {
        if self.rarely_repeats() {
            return vectorized(
                #[inline(always)]
                || self.by_rejection(stream, count, term, visit),
            );
        }
        let mut members: Vec<u32> = (0..self.available).map(|number| self.member(number)).collect();
        for _ in 0..count {
            let sample = stream.choose(&mut members, self.size);
            visit(&[sample.iter().enumerate().map(|(place, &member)| term(place, member as usize)).sum()]);
        }
    }

    /// Whether a sample with replacement has a repeat less than half the time, and has few pairs to compare.
    fn rarely_repeats(&self) -> bool {
        self.size <= 64 && self.size * self.size <= self.available as usize
    }

    #[inline(always)]
    fn member(&self, number: u32) -> u32 {
        if number == self.excluded { self.available } else { number }
    }

    #[inline(always)]
    fn by_rejection(
        &self,
        stream: &mut Stream,
        mut count: u64,
        term: impl Fn(usize, usize) -> f64,
        mut visit: impl FnMut(&[f64]),
    ) {
        let mut places = vec![[0u32; LANES]; self.size];
        let mut generator = Lanes::new(stream);
        // Lemire's rule: of the 2³² words, discard just enough that every member has equally many.
        let unfair = self.available.wrapping_neg() % self.available.max(1);
        while count > 0 {
            let mut spoilt = [0u32; LANES];
            let mut sums = [0.0; LANES];
            // Each lane is one sample. It is spoilt by an unfair word or a repeat, and is then dropped whole.
            for place in 0..self.size {
                let mut members = generator.next();
                for (member, spoilt) in members.iter_mut().zip(&mut spoilt) {
                    *spoilt |= mask(member.wrapping_mul(self.available) < unfair);
                    *member = self.member(((u64::from(*member) * u64::from(self.available)) >> 32) as u32);
                }
                for earlier in &places[..place] {
                    (0..LANES).for_each(|lane| spoilt[lane] |= mask(earlier[lane] == members[lane]));
                }
                places[place] = members;
            }
            // Eight sums at a time stay in registers.
            for (first, sums) in (0..LANES).step_by(8).zip(sums.as_chunks_mut::<8>().0) {
                let mut running = [0.0; 8];
                for (place, members) in places.iter().enumerate() {
                    for (sum, &member) in running.iter_mut().zip(&members[first..first + 8]) {
                        *sum += term(place, member as usize);
                    }
                }
                *sums = running;
            }
            let mut kept = LANES;
            if spoilt.iter().fold(0, |any, flag| any | flag) != 0 {
                kept = 0;
                // Moves the good sums to the front, without a branch.
                for lane in 0..LANES {
                    sums[kept] = sums[lane];
                    kept += usize::from(spoilt[lane] == 0);
                }
            }
            let kept = count.min(kept as u64);
            visit(&sums[..kept as usize]);
            count -= kept;
        }
    }
}

/// All ones or all zeros, which is how vector instructions compare.
#[inline(always)]
fn mask(holds: bool) -> u32 {
    u32::from(holds).wrapping_neg()
}

/// Eight xoshiro128++ generators (Blackman & Vigna 2021), seeded from a stream. Unlike that, they fit vector registers.
struct Lanes([[u32; 8]; 4]);

impl Lanes {
    fn new(stream: &mut Stream) -> Self {
        Self(std::array::from_fn(|_| std::array::from_fn(|_| stream.bits() as u32)))
    }

    #[inline(always)]
    fn next(&mut self) -> [u32; LANES] {
        let mut words = [0; LANES];
        let [a, b, c, d] = &mut self.0;
        for words in words.chunks_exact_mut(8) {
            for lane in 0..8 {
                words[lane] = a[lane].wrapping_add(d[lane]).rotate_left(7).wrapping_add(a[lane]);
                let shifted = b[lane] << 9;
                c[lane] ^= a[lane];
                d[lane] ^= b[lane];
                b[lane] ^= c[lane];
                a[lane] ^= d[lane];
                c[lane] ^= shifted;
                d[lane] = d[lane].rotate_left(11);
            }
        }
        words
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each sample as a number in base n.
    fn samples(n: u32, size: usize, count: u64) -> Vec<usize> {
        let mut samples = Vec::new();
        let digit = |place: usize, member: usize| member as f64 * f64::from(n).powi(place as i32);
        FewOfMany::new(n, 2, size)
            .sums(&mut Stream::new(4, 0), count, digit, |sums| samples.extend(sums.iter().map(|&sum| sum as usize)));
        samples
    }

    #[test]
    fn every_ordered_sample_is_equally_likely() {
        for (n, size, possible) in [(11, 3, 720.0f64), (6, 3, 60.0)] {
            let mut counts = vec![0.0f64; 11 * 11 * 11];
            samples(n, size, 100 * possible as u64).into_iter().for_each(|sample| counts[sample] += 1.0);
            counts.retain(|&count| count > 0.0);
            let chi_square: f64 = counts.iter().map(|count| (count - 100.0).powi(2) / 100.0).sum();
            assert_eq!(counts.len() as f64, possible);
            assert!((chi_square - possible).abs() < 4.0 * (2.0 * possible).sqrt(), "{chi_square}");
        }
    }

    #[test]
    fn a_seed_s_samples_never_change() {
        assert_eq!([samples(100, 3, 2), samples(10, 5, 2)], [[677_562, 880_883], [18_490, 56_831]]);
    }
}
