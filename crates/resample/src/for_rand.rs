//! Streams as generators of rand, and arrangements from any generator.

use std::convert::Infallible;

use rand::distr::Distribution;
use rand::rand_core::utils::fill_bytes_via_next_word;
use rand::{Rng, SeedableRng, TryRng};

use crate::{Shuffler, Stream};

/// A stream is a generator, whose 64-bit words are its [`bits`](Stream::bits). Only those are promised for good: what
/// rand makes of them may change with its version.
///
/// ```
/// use permstat_resample::Stream;
/// use rand::RngExt;
///
/// assert!((1..=6).contains(&Stream::new(7, 0).random_range(1..=6)));
/// ```
impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.bits() as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.bits())
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

/// The bytes are the seed and then the index of [`Stream::new`], each with its lowest byte first.
impl SeedableRng for Stream {
    type Seed = [u8; 16];

    fn from_seed(bytes: [u8; 16]) -> Self {
        let both = u128::from_le_bytes(bytes);
        Self::new(both as u64, (both >> 64) as u64)
    }

    /// The first stream of `seed`.
    fn seed_from_u64(seed: u64) -> Self {
        Self::new(seed, 0)
    }
}

impl Shuffler<'_> {
    /// As [`draw`](Self::draw), by a generator of your own.
    ///
    /// ```
    /// use permstat_resample::{ReferenceSet, Shuffler};
    ///
    /// fn allocate(rng: &mut impl rand::Rng) -> Vec<usize> {
    ///     Shuffler::new(&ReferenceSet::labels(&[0, 0, 0, 1, 1, 1])).draw_with(rng).to_vec()
    /// }
    /// ```
    pub fn draw_with<R: Rng + ?Sized>(&mut self, rng: &mut R) -> &[usize] {
        self.draw(&mut Stream::from_rng(rng))
    }
}

/// Each sample is a new vector. [`Shuffler::draw_with`] allocates nothing.
impl Distribution<Vec<usize>> for Shuffler<'_> {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Vec<usize> {
        self.clone().draw_with(rng).to_vec()
    }
}
