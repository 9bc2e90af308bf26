//! Meeting in the middle: the tail of a sum of two independent parts, without forming their convolution.

use crate::Count;

/// Adds to `extreme` the pairs of an `outer` and an `inner` arrangement whose sums add up to an extreme one.
///
/// Each list has distinct sums with their counts. `outer` runs towards the tail and `inner` away from it, so a partner
/// of one outer sum is a partner of the next, and a single pass over each list will do.
#[inline]
pub(crate) fn add_extreme_pairs<'a, C: Count>(
    extreme: &mut C,
    outer: impl Iterator<Item = (i128, &'a C)>,
    mut inner: impl Iterator<Item = (i128, &'a C)>,
    is_extreme: impl Fn(i128) -> bool,
) {
    // The count of the inner sums before `next`.
    let mut partners = C::zero();
    let mut next = inner.next();
    for (sum, count) in outer {
        while let Some((_, more)) = next.filter(|&(other, _)| is_extreme(sum + other)) {
            partners.add(more);
            next = inner.next();
        }
        extreme.add_product(count, &partners);
    }
}
