//! A stable distribution sort of places by 64-bit keys.
//!
//! Each place is packed under the leading bits of its key, so that one word is moved. One pass deals the words
//! into buckets that fit the cache, and a second spreads each bucket over about as many bins as it has words.

use permstat_core::parallel;

use crate::buckets::{count, deal, pieces, starts};

/// Fewer words than this fit the cache, and are one bucket.
const ONE_BUCKET: usize = 1 << 15;

/// The leading bits by which buckets are cut. Those of an `f64` are its sign, exponent and five more.
const LEADING_BITS: u32 = 17;

/// So many values show whether a sample is one of counts.
const LOOKED_AT: usize = 16;

/// An integer with the order of `value`, the same for 0 and −0.
pub(crate) fn key_of(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    bits ^ (((bits as i64) >> 63) as u64 | 1 << 63)
}

/// The inverse of [`key_of`].
pub(crate) fn value_of(key: u64) -> f64 {
    f64::from_bits(if key >> 63 == 1 { key ^ 1 << 63 } else { !key })
}

/// For fewer than 2³² finite `values`, each with a tag below `tags`: the tags from the lowest value up, and the sizes of
/// the blocks of ties. Within a block they are in no particular order.
#[doc(hidden)]
pub fn tags_in_order(values: &[f64], tag_of: &[u32], tags: usize) -> (Vec<u32>, Vec<u64>) {
    let n = values.len();
    let tag_mask = (tags as u64).next_power_of_two() - 1;
    let has_room = values.iter().fold(0, |all, value| all | value.to_bits()) & tag_mask == 0;
    // Counts are mostly tied, and their places, unlike their tags, are in order already.
    let are_counts = values.iter().take(LOOKED_AT).all(|&value| value == f64::from(value as i32));
    if !has_room || are_counts {
        let (order, ties) = order_and_runs(n, |place| key_of(values[place]));
        return (order.iter().map(|&place| tag_of[place as usize]).collect(), ties);
    }
    // What was single precision ends in zeros, where the tag can ride along.
    let word = |value: f64, tag: u32| key_of(value) & !tag_mask | u64::from(tag);
    let words = if n < ONE_BUCKET {
        let mut words: Vec<u64> = values.iter().zip(tag_of).map(|(&value, &tag)| word(value, tag)).collect();
        sort_bucket(&mut words);
        words
    } else {
        sorted_words(n, |place| word(values[place], tag_of[place]))
    };
    let mut ties = Vec::with_capacity(n);
    ties.extend(words.chunk_by(|a, b| a ^ b <= tag_mask).map(|block| block.len() as u64));
    (words.iter().map(|word| (word & tag_mask) as u32).collect(), ties)
}

/// The places `0..n` in ascending order of `key`, equal keys in order of place, and the lengths of the runs of
/// equal keys. `n` must fit 32 bits.
pub(crate) fn order_and_runs(n: usize, key: impl Fn(usize) -> u64) -> (Vec<u32>, Vec<u64>) {
    let (least, most) = (0..n).map(&key).fold((u64::MAX, 0), |(least, most), key| (least.min(key), most.max(key)));
    let place_mask = (n as u64).next_power_of_two() - 1;
    let shift = most.wrapping_sub(least).leading_zeros().min(63);
    let word = |place: usize| (key(place) - least) << shift & !place_mask | place as u64;
    let mut words = if n < ONE_BUCKET {
        let mut words: Vec<u64> = (0..n).map(word).collect();
        sort_bucket(&mut words);
        words
    } else {
        sorted_words(n, word)
    };

    let mut order: Vec<u32> = words.iter().map(|word| (word & place_mask) as u32).collect();
    let is_whole_key = place_mask >> shift == 0;
    // The run lengths overwrite the words that have been read.
    let mut start = 0;
    let mut runs = 0;
    while start < n {
        let is_apart = |pair: &&[u64]| pair[0] ^ pair[1] > place_mask;
        let untied = words[start..].windows(2).take_while(is_apart).count();
        words[runs..runs + untied].fill(1);
        (start, runs) = (start + untied, runs + untied);

        let head = words[start] | place_mask;
        let end = start + 1 + words[start + 1..].iter().take_while(|&&word| word <= head).count();
        if is_whole_key {
            words[runs] = (end - start) as u64;
            runs += 1;
        } else {
            let places = &mut order[start..end];
            places.sort_by_key(|&place| key(place as usize));
            for run in places.chunk_by(|&a, &b| key(a as usize) == key(b as usize)) {
                words[runs] = run.len() as u64;
                runs += 1;
            }
        }
        start = end;
    }
    words.truncate(runs);
    if runs < n / 2 {
        words.shrink_to_fit();
    }
    (order, words)
}

fn sorted_words(n: usize, word: impl Fn(usize) -> u64) -> Vec<u64> {
    let leading = |word: u64| (word >> (64 - LEADING_BITS)) as usize;
    let mut cells = vec![0u32; 1 << LEADING_BITS];
    count(&mut cells, n, |place| leading(word(place)));

    // Neighbouring cells are joined into buckets, and each cell's count gives way to its bucket's number.
    let enough = (n / 256).max(1024) as u32;
    let mut sizes = vec![0];
    let mut bucket = 0;
    for cell in &mut cells {
        if *cell > 0 && sizes[bucket] + *cell > enough {
            sizes.push(0);
            bucket += 1;
        }
        sizes[bucket] += *cell;
        *cell = bucket as u32;
    }

    let mut words = vec![0; n];
    deal(&mut words, &mut starts(&sizes), word, |word| cells[leading(word)] as usize);
    parallel::map_items(pieces(&mut words, &sizes), |_, bucket| sort_bucket(bucket));
    words
}

fn sort_bucket(words: &mut [u64]) {
    if words.len() < 64 || words.is_sorted() {
        return words.sort_unstable();
    }
    let (least, most) = words.iter().fold((u64::MAX, 0), |(least, most), &word| (least.min(word), most.max(word)));
    let bin_bits = (words.len().ilog2() + 2).min(18);
    let shift = ((most - least).ilog2() + 1).saturating_sub(bin_bits);
    let bin = |word: u64| ((word - least) >> shift) as usize;
    let unsorted = words.to_vec();
    let mut sizes = vec![0; bin(most) + 1];
    count(&mut sizes, words.len(), |place| bin(unsorted[place]));
    deal(words, &mut starts(&sizes), |place| unsorted[place], bin);
    if sizes.iter().fold(0, |all, size| all | size) < 32 {
        insertion_sort(words);
    } else {
        words.chunk_by_mut(|&a, &b| bin(a) == bin(b)).for_each(<[u64]>::sort_unstable);
    }
}

/// For words that are all near their places. The first step of each insertion takes no branch.
fn insertion_sort(words: &mut [u64]) {
    for end in 1..words.len() {
        let word = words[end].min(words[end - 1]);
        words[end] = words[end].max(words[end - 1]);
        let mut at = end - 1;
        while at > 0 && words[at - 1] > word {
            words[at] = words[at - 1];
            at -= 1;
        }
        words[at] = word;
    }
}

/// The least double that `is_high`, by bisection of the keys. All above it must be so too, as infinity is.
pub(crate) fn least_double(is_high: impl Fn(f64) -> bool) -> f64 {
    let mut low = key_of(f64::NEG_INFINITY);
    let mut high = key_of(f64::INFINITY);
    while low < high {
        let middle = low.midpoint(high);
        if is_high(value_of(middle)) { high = middle } else { low = middle + 1 }
    }
    value_of(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tags_follow_their_values_whatever_the_digits() {
        let digits: [fn(f64) -> f64; 3] = [|value| f64::from(value as f32), |value| value, f64::round];
        for (n, digits) in [0, 1, 50, 900, 2 * ONE_BUCKET].into_iter().flat_map(|n| digits.map(|digits| (n, digits))) {
            let values: Vec<f64> = (0..n).map(|place| digits((place * 7919 % 701) as f64 / 7.0 - 30.1)).collect();
            let tag_of: Vec<u32> = (0..n as u32).map(|place| place % 5).collect();
            let mut pairs: Vec<(u64, u32)> = values.iter().map(|&value| key_of(value)).zip(tag_of.clone()).collect();
            pairs.sort_unstable();
            let expected = pairs.chunk_by(|a, b| a.0 == b.0).map(|block| block.iter().map(|pair| pair.1));

            let (mut tags, ties) = tags_in_order(&values, &tag_of, 5);
            let sizes: Vec<u32> = ties.iter().map(|&size| size as u32).collect();
            let mut blocks = pieces(&mut tags, &sizes);
            blocks.iter_mut().for_each(|block| block.sort_unstable());
            assert_eq!(blocks, expected.map(Vec::from_iter).collect::<Vec<_>>());
        }
    }
}
