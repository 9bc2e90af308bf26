//! Counting the pairs of a sequence that are out of order.
//!
//! Each code asks how many earlier ones are larger. A larger code first differs from it in some hexadecimal digit, so a
//! tree with a level for each digit answers with one look-up on each level. Codes with too many digits for the cache
//! are dealt into buckets by their leading byte first.

use permstat_core::parallel;

use crate::Ties;
use crate::buckets::{count, deal, pieces, starts};

/// For each hexadecimal digit, how many values seen so far have a larger one.
type Node = [u32; 16];

/// What a value with each digit adds to a node.
static STEPS: [Node; 16] = {
    let mut steps = [[0; 16]; 16];
    let mut cell = 0;
    while cell < 256 {
        steps[cell / 16][cell % 16] = (cell % 16 < cell / 16) as u32;
        cell += 1;
    }
    steps
};

/// The counters for this many bits fit the first-level cache.
const DIRECT_BITS: u32 = 12;

/// The number of pairs i < j with `codes[i] > codes[j]`, for fewer than 2³² codes.
///
/// The time is O(n log m) for codes below m, and nothing is allocated if m is at most 4,096.
///
/// ```
/// assert_eq!(permstat_ranks::inversions(&[2, 0, 2, 1]), 3);
/// ```
pub fn inversions(codes: &[u32]) -> u64 {
    of_low_bits(codes, bits_of(codes))
}

/// The [`inversions`] between consecutive `blocks` of the codes, and the pairs of equal codes within them. Each block
/// is left sorted.
///
/// For the codes of y in ascending order of x, these are the discordant pairs and the pairs tied on both.
pub fn inversions_between(codes: &mut [u32], blocks: &Ties) -> (u64, u64) {
    let mut rest = &mut *codes;
    let mut tied = 0;
    if blocks.any() {
        for block in blocks.sizes().iter().map_while(|&size| rest.split_off_mut(..size as usize)) {
            if block.len() > 1 {
                block.sort_unstable();
                let lengths = block.chunk_by(u32::eq).map(|run| run.len() as u64);
                tied += lengths.map(|length| length * (length - 1) / 2).sum::<u64>();
            }
        }
    }
    (inversions(codes), tied)
}

/// Sets each of `counts` to the number of earlier codes that are larger than the code in its place. They add up to
/// the [`inversions`], and take about as long.
///
/// ```
/// let mut counts = Vec::new();
/// permstat_ranks::inversions_of_each(&[2, 0, 2, 1], &mut counts);
/// assert_eq!(counts, [0, 1, 0, 2]);
/// ```
pub fn inversions_of_each(codes: &[u32], counts: &mut Vec<u32>) {
    counts.clear();
    counts.extend_from_slice(codes);
    replace_by_inversions(counts, bits_of(codes));
}

fn bits_of(codes: &[u32]) -> u32 {
    u32::BITS - codes.iter().fold(0, |all, code| all | code).leading_zeros()
}

/// The codes must agree above their lowest `bits`.
fn replace_by_inversions(codes: &mut [u32], bits: u32) {
    fn direct<const DIGITS: u32, const NODES: usize>(codes: &mut [u32]) {
        let mut tree = DigitTree::<DIGITS, NODES>::new();
        codes.iter_mut().for_each(|code| *code = tree.insert(*code));
    }
    match bits {
        0..=4 => direct::<1, 1>(codes),
        5..=8 => direct::<2, 17>(codes),
        9..=DIRECT_BITS => direct::<3, 273>(codes),
        _ => {
            let shift = (bits - 8).max(DIRECT_BITS);
            let (mut dealt, sizes) = dealt_by_byte(codes, shift);
            let mut buckets = pieces(&mut dealt, &sizes);
            buckets.retain(|bucket| !bucket.is_empty());
            parallel::map_items(buckets, |_, bucket| replace_by_inversions(bucket, shift));
            // Dealing keeps the order, so each bucket gives its counts back in turn.
            let mut next = starts(&sizes);
            let mut tree = DigitTree::<2, 17>::new();
            for code in codes {
                let slot = &mut next[usize::from((*code >> shift) as u8)];
                *code = tree.insert(*code >> shift) + dealt[*slot as usize];
                *slot += 1;
            }
        }
    }
}

/// The codes must agree above their lowest `bits`.
fn of_low_bits(codes: &[u32], bits: u32) -> u64 {
    match bits {
        _ if codes.len() <= 16 => {
            let above = |end: usize| codes[..end].iter().filter(|&&code| code > codes[end]).count();
            (0..codes.len()).map(above).sum::<usize>() as u64
        }
        0..=4 => of_digits::<1, 1>(codes, 0),
        5..=8 => of_digits::<2, 17>(codes, 0),
        9..=DIRECT_BITS => of_digits::<3, 273>(codes, 0),
        _ => {
            // A pair is settled by its leading byte, or else within the bucket of that byte.
            let shift = (bits - 8).max(DIRECT_BITS);
            let (across, within) = parallel::join(|| of_digits::<2, 17>(codes, shift), || within_buckets(codes, shift));
            across + within
        }
    }
}

fn within_buckets(codes: &[u32], shift: u32) -> u64 {
    let (mut dealt, sizes) = dealt_by_byte(codes, shift);
    let mut buckets = pieces(&mut dealt, &sizes);
    buckets.retain(|bucket| bucket.len() > 1);
    parallel::map_items(buckets, |_, bucket| of_low_bits(bucket, shift)).into_iter().sum()
}

/// The codes in buckets by the byte from bit `shift` up, and the sizes of the buckets.
fn dealt_by_byte(codes: &[u32], shift: u32) -> (Vec<u32>, [u32; 256]) {
    let bucket = |code: u32| usize::from((code >> shift) as u8);
    let mut sizes = [0; 256];
    count(&mut sizes, codes.len(), |place| bucket(codes[place]));
    let mut dealt = vec![0; codes.len()];
    deal(&mut dealt, &mut starts(&sizes), |place| codes[place], bucket);
    (dealt, sizes)
}

/// The inversions among `DIGITS` hexadecimal digits from bit `shift` up.
fn of_digits<const DIGITS: u32, const NODES: usize>(codes: &[u32], shift: u32) -> u64 {
    let mut tree = DigitTree::<DIGITS, NODES>::new();
    codes.iter().map(|code| u64::from(tree.insert(code >> shift))).sum()
}

/// A 16-ary tree of `NODES` counters over the lowest `DIGITS` hexadecimal digits. A node is updated by vector
/// additions, with no branch.
struct DigitTree<const DIGITS: u32, const NODES: usize>([Node; NODES]);

impl<const DIGITS: u32, const NODES: usize> DigitTree<DIGITS, NODES> {
    #[inline]
    fn new() -> Self {
        Self([[0; 16]; NODES])
    }

    /// Adds a code, and returns how many larger ones there are.
    #[inline]
    fn insert(&mut self, code: u32) -> u32 {
        debug_assert_eq!(NODES, (16usize.pow(DIGITS) - 1) / 15);
        let mut at = 0;
        let mut larger = 0;
        // Node `at` has seen the codes that share the digits above `level` with this one. Its children follow
        // node 16 × `at`, so one, two and three digits take 1, 17 and 273 nodes.
        for level in (0..DIGITS).rev() {
            let digit = (code >> (4 * level) & 15) as usize;
            let node = self.0[at];
            larger += self.0[at][digit];
            self.0[at] = std::array::from_fn(|lane| node[lane].wrapping_add(STEPS[digit][lane]));
            at = 16 * at + 1 + digit;
        }
        larger
    }
}
