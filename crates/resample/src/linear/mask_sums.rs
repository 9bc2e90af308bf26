//! The sum of the values that a bit mask picks.

/// The tables of more values than this would not stay in the cache.
const MOST_TABULATED: usize = 4096;

/// Both forms give the same sums, which wrap on overflow.
#[derive(Debug, Clone)]
pub(super) enum MaskSums {
    /// For every eight values, the sums of their 256 subsets.
    Tables(Vec<[i64; 256]>),
    Values(Vec<i64>),
}

impl MaskSums {
    /// For `values` that are among `all` values summed in each draw.
    pub(super) fn new(values: &[i64], all: usize) -> Self {
        if all > MOST_TABULATED || values.len() < 8 {
            return Self::Values(values.to_vec());
        }
        let table = |eight: &[i64]| {
            let mut sums = [0i64; 256];
            for byte in 1..1usize << eight.len() {
                sums[byte] =
                    sums[byte & (byte - 1)].wrapping_add(eight[byte.trailing_zeros() as usize]);
            }
            sums
        };
        Self::Tables(values.chunks(8).map(table).collect())
    }

    pub(super) fn work(&self) -> f64 {
        match self {
            Self::Tables(tables) => tables.len() as f64,
            Self::Values(values) => 0.6 * values.len() as f64,
        }
    }

    /// `mask` has a bit for each value, and no other bit set.
    #[inline]
    pub(super) fn sum(&self, mask: &[u64]) -> i64 {
        let mut sum = 0i64;
        match self {
            Self::Tables(tables) => {
                for (tables, word) in tables.chunks(8).zip(mask) {
                    for (table, byte) in tables.iter().zip(word.to_le_bytes()) {
                        sum = sum.wrapping_add(table[usize::from(byte)]);
                    }
                }
            }
            Self::Values(values) => {
                for (values, mut word) in values.chunks(64).zip(mask.iter().copied()) {
                    while word != 0 {
                        sum = sum.wrapping_add(values[word.trailing_zeros() as usize]);
                        word &= word - 1;
                    }
                }
            }
        }
        sum
    }
}

/// Clears the bits from the `n`-th on, all of which are in the last word.
#[inline]
pub(super) fn trim(mask: &mut [u64], n: usize) {
    if let Some(last) = mask.last_mut() {
        *last &= u64::MAX >> (n.wrapping_neg() % 64);
    }
}
