//! The number types in which arrangements are counted.

use std::fmt::Debug;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use crate::Wide;

mod sealed {
    pub trait Sealed {}

    impl Sealed for u64 {}
    impl Sealed for u128 {}
    impl Sealed for f64 {}
    impl Sealed for crate::Wide {}
    impl Sealed for crate::BigUint {}
}

/// A number of arrangements. A recursion is written once over this trait, and [`with_counts!`](crate::with_counts)
/// runs it in the narrowest type that holds the total.
///
/// There is no subtraction, so the rounded types keep their relative accuracy in the far tail. The fixed-width
/// integers wrap, so a result that fits is right even if a dead end of the recursion did not fit.
pub trait Count: Clone + Debug + PartialOrd + Send + Sync + 'static + sealed::Sealed {
    /// From a machine integer.
    fn from_u64(count: u64) -> Self;

    /// From a big integer.
    fn from_big(count: &BigUint) -> Self;

    /// Adds `other`.
    fn add(&mut self, other: &Self);

    /// The product with `other`.
    fn times(&self, other: &Self) -> Self;

    /// The count to double precision.
    fn to_wide(&self) -> Wide;

    /// The count itself, unless this type rounds.
    fn to_big(&self) -> Option<BigUint>;

    /// No arrangement.
    #[inline]
    fn zero() -> Self {
        Self::from_u64(0)
    }

    /// One arrangement.
    #[inline]
    fn one() -> Self {
        Self::from_u64(1)
    }

    /// Whether there is no arrangement.
    #[inline]
    fn is_zero(&self) -> bool {
        *self == Self::zero()
    }

    /// Adds `a` times `b`.
    #[inline]
    fn add_product(&mut self, a: &Self, b: &Self) {
        self.add(&a.times(b));
    }

    /// The sum of `counts`.
    fn total<'a>(counts: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut total = Self::zero();
        counts.into_iter().for_each(|count| total.add(count));
        total
    }

    /// Adds `weight` times each of `source` to its partner in `target`: the inner loop of a convolution.
    #[inline]
    fn add_scaled(target: &mut [Self], source: &[Self], weight: &Self) {
        if *weight == Self::one() {
            target.iter_mut().zip(source).for_each(|(sum, count)| sum.add(count));
        } else {
            target.iter_mut().zip(source).for_each(|(sum, count)| sum.add_product(count, weight));
        }
    }

    /// C(n, k) for k = 0, 1, …, min(`last`, n).
    fn binomials(n: u64, last: u64) -> Vec<Self> {
        big_binomials(n, last).map(|binomial| Self::from_big(&binomial)).collect()
    }

    /// C(n, k).
    fn binomial(n: u64, k: u64) -> Self {
        n.checked_sub(k).and_then(|rest| Self::binomials(n, k.min(rest)).pop()).unwrap_or_else(Self::zero)
    }

    /// The number of assignments of observations to groups of the given sizes.
    fn multinomial(sizes: impl IntoIterator<Item = u64>) -> Self {
        let mut placed = 0;
        sizes.into_iter().fold(Self::one(), |product, size| {
            placed += size;
            product.times(&Self::binomial(placed, size))
        })
    }
}

/// Sorts the `entries` by key, and adds up the counts of equal keys.
///
/// The sort is stable. So it only merges entries that come in ascending runs, and rounded counts are added in the order
/// in which they came.
pub(crate) fn merge_by_key<K: Ord + Copy, C: Count>(entries: &mut Vec<(K, C)>) {
    entries.sort_by_key(|entry| entry.0);
    entries.dedup_by(|next, kept| {
        let is_same = next.0 == kept.0;
        if is_same {
            kept.1.add(&next.1);
        }
        is_same
    });
}

/// C(n, k) by n and k, for n up to `last`.
pub(crate) fn pascal_triangle<C: Count>(last: usize) -> Vec<Vec<C>> {
    let mut rows = vec![vec![C::one()]];
    for n in 0..last {
        let inner = rows[n].windows(2).map(C::total);
        rows.push([C::one()].into_iter().chain(inner).chain([C::one()]).collect());
    }
    rows
}

fn big_binomials(n: u64, last: u64) -> impl Iterator<Item = BigUint> {
    (0..=last.min(n)).scan(BigUint::from(1u8), move |binomial, k| {
        let next = &*binomial * (n - k) / (k + 1);
        Some(std::mem::replace(binomial, next))
    })
}

fn wide_binomials(n: u64, last: u64) -> impl Iterator<Item = Wide> {
    (0..=last.min(n)).scan(Wide::ONE, move |binomial, k| {
        let next = *binomial * Wide::new((n - k) as f64) / Wide::new((k + 1) as f64);
        Some(std::mem::replace(binomial, next))
    })
}

macro_rules! wrapping_count {
    ($integer:ty) => {
        impl Count for $integer {
            #[inline]
            fn from_u64(count: u64) -> Self {
                count.into()
            }

            fn from_big(count: &BigUint) -> Self {
                count.iter_u64_digits().take(2).rev().fold(0u128, |low, digit| low << 64 | u128::from(digit)) as Self
            }

            #[inline]
            fn add(&mut self, other: &Self) {
                *self = self.wrapping_add(*other);
            }

            #[inline]
            fn times(&self, other: &Self) -> Self {
                self.wrapping_mul(*other)
            }

            fn to_wide(&self) -> Wide {
                Wide::new(*self as f64)
            }

            fn to_big(&self) -> Option<BigUint> {
                Some((*self).into())
            }
        }
    };
}

wrapping_count!(u64);
wrapping_count!(u128);

impl Count for BigUint {
    fn from_u64(count: u64) -> Self {
        count.into()
    }

    fn from_big(count: &BigUint) -> Self {
        count.clone()
    }

    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn to_wide(&self) -> Wide {
        self.into()
    }

    fn to_big(&self) -> Option<BigUint> {
        Some(self.clone())
    }
}

impl Count for f64 {
    #[inline]
    fn from_u64(count: u64) -> Self {
        count as f64
    }

    fn from_big(count: &BigUint) -> Self {
        count.to_f64().unwrap_or(f64::INFINITY)
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        *self += other;
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }

    fn to_wide(&self) -> Wide {
        Wide::new(*self)
    }

    fn to_big(&self) -> Option<BigUint> {
        None
    }

    fn binomials(n: u64, last: u64) -> Vec<Self> {
        wide_binomials(n, last).map(Wide::to_f64).collect()
    }
}

impl Count for Wide {
    #[inline]
    fn from_u64(count: u64) -> Self {
        Self::new(count as f64)
    }

    fn from_big(count: &BigUint) -> Self {
        count.into()
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        *self = *self + *other;
    }

    #[inline]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }

    fn to_wide(&self) -> Wide {
        *self
    }

    fn to_big(&self) -> Option<BigUint> {
        None
    }

    fn binomials(n: u64, last: u64) -> Vec<Self> {
        wide_binomials(n, last).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_types_count_alike() {
        let exact = 100_891_344_545_564_193_334_812_497_256u128;
        assert_eq!(u128::binomial(100, 50), exact);
        assert_eq!(u64::binomial(100, 50), exact as u64);
        assert_eq!(BigUint::binomial(100, 50), exact.into());
        assert!((f64::binomial(100, 50) / exact as f64 - 1.0).abs() < 1e-14);
        assert_eq!(u64::multinomial([3; 5]), 168_168_000);
        assert_eq!(u64::binomial(3, 4), 0);
    }
}
