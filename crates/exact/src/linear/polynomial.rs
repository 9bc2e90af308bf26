//! The generating polynomial of an integer sum.

use permstat_core::Region;

use crate::Count;
use crate::count::merge_by_key;
use crate::meeting::add_extreme_pairs;

/// A polynomial is dense if at least one in this many of the sums in its range may occur. A dense one spends cells on
/// sums that do not occur, and a sparse one stores its sums and has to sort them.
const DENSE_SHARE: f64 = 6.0;

/// Where the sums of a polynomial lie, and a bound on how many are distinct.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extent {
    pub(super) low: i128,
    pub(super) high: i128,
    pub(super) atoms: f64,
}

impl Extent {
    pub(super) const ONE: Self = Self { low: 0, high: 0, atoms: 1.0 };

    /// The extent of a sum of shifted polynomials, of which there is at least one.
    pub(super) fn union(parts: impl Iterator<Item = (Self, i128)>) -> Self {
        let none = Self { low: i128::MAX, high: i128::MIN, atoms: 0.0 };
        let all = parts.fold(none, |all, (part, shift)| Self {
            low: all.low.min(part.low + shift),
            high: all.high.max(part.high + shift),
            atoms: all.atoms + part.atoms,
        });
        all.capped()
    }

    /// With no more atoms than there are integers in the range.
    pub(super) fn capped(self) -> Self {
        Self { atoms: self.atoms.min(self.span()), ..self }
    }

    pub(super) fn is_dense(self) -> bool {
        self.span() <= DENSE_SHARE * self.atoms
    }

    /// How many counts are stored.
    pub(super) fn length(self) -> f64 {
        if self.is_dense() { self.span() } else { self.atoms }
    }

    fn span(self) -> f64 {
        let span = self.high - self.low + 1;
        i64::try_from(span).map_or_else(|_| wide(span), |span| span as f64)
    }
}

/// The conversion from 128 bits is a slow library call, which the compiler would make in any case if it could see it.
#[cold]
#[inline(never)]
fn wide(span: i128) -> f64 {
    span as f64
}

/// The number of arrangements that give each sum.
#[derive(Debug, Clone)]
pub(super) struct Polynomial<C> {
    pub(super) extent: Extent,
    /// Ascending; empty if `counts` has every sum from the lowest on.
    sums: Vec<i128>,
    counts: Vec<C>,
}

impl<C: Count> Polynomial<C> {
    pub(super) fn one() -> Self {
        Self { extent: Extent::ONE, sums: Vec::new(), counts: vec![C::one()] }
    }

    /// The sum of the `terms`, each shifted and weighted.
    pub(super) fn sum<'a>(terms: impl Iterator<Item = (&'a Self, i128, &'a C)> + Clone) -> Self {
        let extent = Extent::union(terms.clone().map(|(part, shift, _)| (part.extent, shift)));
        if extent.is_dense() {
            let mut counts = vec![C::zero(); extent.length() as usize];
            for (part, shift, weight) in terms {
                let place = |sum: i128| (sum + shift - extent.low) as usize;
                if part.sums.is_empty() {
                    C::add_scaled(&mut counts[place(part.extent.low)..], &part.counts, weight);
                } else {
                    for (&sum, count) in part.sums.iter().zip(&part.counts) {
                        counts[place(sum)].add_product(count, weight);
                    }
                }
            }
            return Self { extent, sums: Vec::new(), counts };
        }
        let mut atoms = Vec::with_capacity(extent.atoms as usize);
        for (part, shift, weight) in terms {
            atoms.extend(part.atoms().map(|(sum, count)| (sum + shift, count.times(weight))));
        }
        merge_by_key(&mut atoms);
        let (sums, counts): (Vec<_>, _) = atoms.into_iter().unzip();
        Self { extent: Extent { atoms: sums.len() as f64, ..extent }, sums, counts }
    }

    /// The sums that occur, ascending, with their counts.
    pub(super) fn atoms(&self) -> impl DoubleEndedIterator<Item = (i128, &C)> + Clone {
        self.cells().filter(|(_, count)| !count.is_zero())
    }

    pub(super) fn total(&self) -> C {
        C::total(&self.counts)
    }

    /// The count of the pairs of arrangements, one of each polynomial, whose sums add up to a value in `region`.
    pub(super) fn meet(&self, other: &Self, region: Region) -> C {
        let mut extreme = C::zero();
        if let Some(bound) = region.upper_bound() {
            add_extreme_pairs(&mut extreme, self.cells(), other.cells().rev(), |sum| sum >= bound);
        }
        if let Some(bound) = region.lower_bound() {
            // Summed apart, lest its rounded terms be lost one by one beside the upper tail.
            let mut lower = C::zero();
            add_extreme_pairs(&mut lower, self.cells().rev(), other.cells(), |sum| sum <= bound);
            extreme.add(&lower);
        }
        extreme
    }

    /// Each stored count with its sum, zeros included.
    fn cells(&self) -> impl DoubleEndedIterator<Item = (i128, &C)> + Clone {
        let sum = |place: usize| self.sums.get(place).copied().unwrap_or(self.extent.low + place as i128);
        self.counts.iter().enumerate().map(move |(place, count)| (sum(place), count))
    }
}
