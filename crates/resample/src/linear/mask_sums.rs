//! The sum of the values that a bit mask picks.

/// The tables of more values than this would not stay in the cache.
const MOST_TABULATED: usize = 4096;

/// For every four bits, each spread over a whole word.
const PICKS: [[i64; 4]; 16] = {
    let mut picks = [[0; 4]; 16];
    let mut place = 0;
    while place < 64 {
        picks[place / 4][place % 4] = -(((place / 4) >> (place % 4) & 1) as i64);
        place += 1;
    }
    picks
};

/// Both forms give the same sums, which wrap on overflow.
#[derive(Debug, Clone)]
pub(super) enum MaskSums {
    /// For every eight values, the sums of their 256 subsets.
    Tables(Vec<[i64; 256]>),
    /// In fours, the last filled up with zeros.
    Values(Vec<[i64; 4]>),
}

impl MaskSums {
    /// For `values` that are among `all` values summed in each draw.
    pub(super) fn new(values: &[i64], all: usize) -> Self {
        if all > MOST_TABULATED || values.len() < 8 {
            let filled = |four: &[i64]| std::array::from_fn(|lane| four.get(lane).copied().unwrap_or(0));
            return Self::Values(values.chunks(4).map(filled).collect());
        }
        let table = |eight: &[i64]| {
            let mut sums = [0i64; 256];
            for byte in 1..1usize << eight.len() {
                // The subset without its lowest member is already there.
                sums[byte] = sums[byte & (byte - 1)].wrapping_add(eight[byte.trailing_zeros() as usize]);
            }
            sums
        };
        Self::Tables(values.chunks(8).map(table).collect())
    }

    pub(super) fn work(&self) -> f64 {
        match self {
            Self::Tables(tables) => tables.len() as f64,
            Self::Values(fours) => 1.6 * fours.len() as f64,
        }
    }

    /// `mask` has a bit for each value, and no other bit set.
    #[inline]
    pub(super) fn sum(&self, mask: &[u64]) -> i64 {
        match self {
            Self::Tables(tables) => fold_words::<8, _, _>(tables, mask, 0, |sum: i64, table, bits| {
                sum.wrapping_add(table[bits as usize % 256])
            }),
            Self::Values(fours) => {
                let lanes = fold_words::<16, _, _>(fours, mask, [0i64; 4], |sums, four, bits| {
                    let picks = &PICKS[bits as usize % 16];
                    std::array::from_fn(|lane| sums[lane].wrapping_add(four[lane] & picks[lane]))
                });
                lanes.into_iter().fold(0, i64::wrapping_add)
            }
        }
    }
}

/// Folds `items`, `N` to a word of the `mask`, each with its bits at the low end. Whole words make a loop of fixed
/// length, which is unrolled.
#[inline]
fn fold_words<const N: usize, T, S>(items: &[T], mask: &[u64], start: S, add: impl Fn(S, &T, u64) -> S) -> S {
    let add_word = |sum, items: &[T], word: u64| {
        items.iter().enumerate().fold(sum, |sum, (place, item)| add(sum, item, word >> (place * (64 / N))))
    };
    let words = items.chunks_exact(N);
    let sum = add_word(start, words.remainder(), mask.last().copied().unwrap_or(0));
    words.zip(mask).fold(sum, |sum, (items, &word)| add_word(sum, items, word))
}

/// Clears the bits from the `n`-th on, all of which are in the last word.
#[inline]
pub(super) fn trim(mask: &mut [u64], n: usize) {
    if let Some(last) = mask.last_mut() {
        *last &= u64::MAX >> (n.wrapping_neg() % 64);
    }
}
