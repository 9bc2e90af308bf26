//! The two passes of a counting sort.
//!
//! Both find the buckets of a batch of items before they write any, so that no load waits for a store whose
//! address is not yet known.

const BATCH: usize = 8;

/// Adds each of the places `0..n` to the size of its `bucket`.
#[inline]
pub(crate) fn count(sizes: &mut [u32], n: usize, bucket: impl Fn(usize) -> usize) {
    for start in (0..n - n % BATCH).step_by(BATCH) {
        let mut buckets = [0; BATCH];
        for (offset, found) in buckets.iter_mut().enumerate() {
            *found = bucket(start + offset);
        }
        for bucket in buckets {
            sizes[bucket] += 1;
        }
    }
    (n - n % BATCH..n).for_each(|place| sizes[bucket(place)] += 1);
}

/// Fills `dealt` with the `item` of each place, in order, at the `next` slot of its `bucket`.
#[inline]
pub(crate) fn deal<T: Copy + Default>(
    dealt: &mut [T],
    next: &mut [u32],
    item: impl Fn(usize) -> T,
    bucket: impl Fn(T) -> usize,
) {
    let n = dealt.len();
    let mut claim = |bucket: usize| {
        next[bucket] += 1;
        next[bucket] as usize - 1
    };
    for start in (0..n - n % BATCH).step_by(BATCH) {
        let mut items = [T::default(); BATCH];
        let mut slots = [0; BATCH];
        for offset in 0..BATCH {
            items[offset] = item(start + offset);
            slots[offset] = bucket(items[offset]);
        }
        for slot in &mut slots {
            *slot = claim(*slot);
        }
        for offset in 0..BATCH {
            dealt[slots[offset]] = items[offset];
        }
    }
    (n - n % BATCH..n).map(item).for_each(|item| dealt[claim(bucket(item))] = item);
}

/// Where each of consecutive buckets starts.
pub(crate) fn starts(sizes: &[u32]) -> Vec<u32> {
    let mut total = 0;
    let start = |&size: &u32| {
        total += size;
        total - size
    };
    sizes.iter().map(start).collect()
}

/// Cuts `items` into consecutive buckets.
pub(crate) fn pieces<'a, T>(mut items: &'a mut [T], sizes: &[u32]) -> Vec<&'a mut [T]> {
    sizes.iter().filter_map(|&size| items.split_off_mut(..size as usize)).collect()
}
