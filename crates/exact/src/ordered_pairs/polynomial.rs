//! Counts of arrangements by the value of an integer key.
//!
//! Some statistics also depend on the number of pairs that are tied on both variables. That number and G are packed
//! into one key, like two digits, so that adding keys adds both and the sweep need not know. Only the final comparison
//! takes the keys apart again, into one *row* for each number of tied pairs.

use permstat_core::Region;

use crate::Count;
use crate::count::merge_by_key;

/// The keys that occur, ascending and never none, each with its count.
#[derive(Debug, Clone)]
pub(super) struct Polynomial<C> {
    pub(super) keys: Vec<i64>,
    pub(super) counts: Vec<C>,
}

/// A polynomial with `shift` added to its keys and its counts multiplied by `weight`.
pub(super) struct Term<'a, C> {
    pub(super) polynomial: &'a Polynomial<C>,
    pub(super) shift: i64,
    pub(super) weight: &'a C,
}

/// The size of a sum of terms.
pub(super) struct Extent {
    least: i64,
    /// The number of integers from the least key to the greatest.
    range: f64,
    /// The number of counts to be added.
    entries: f64,
}

/// Sorting an entry takes about as long as this many additions.
const SORTING: f64 = 40.0;

impl Extent {
    pub(super) fn of<'a, C: Count>(terms: impl Iterator<Item = Term<'a, C>>) -> Self {
        let mut least = i64::MAX;
        let mut most = i64::MIN;
        let mut entries = 0;
        for Term { polynomial: Polynomial { keys, .. }, shift, .. } in terms {
            least = least.min(keys[0] + shift);
            most = most.max(keys[keys.len() - 1] + shift);
            entries += keys.len();
        }
        Self { least, range: most.abs_diff(least) as f64 + 1.0, entries: entries as f64 }
    }

    /// The work of the sum, in additions.
    pub(super) fn additions(&self) -> f64 {
        if self.is_dense() { 2.0 * (self.entries + self.range) } else { SORTING * self.entries }
    }

    /// The most keys that the sum can have.
    pub(super) fn length(&self) -> f64 {
        self.range.min(self.entries)
    }

    /// The counts that are held while it is formed.
    pub(super) fn scratch(&self) -> f64 {
        if self.is_dense() { self.range } else { 2.0 * self.entries }
    }

    /// Whether to add into an array over the whole range, rather than sort the entries.
    fn is_dense(&self) -> bool {
        self.range < 8.0 * self.entries
    }
}

impl<C: Count> Polynomial<C> {
    /// One arrangement, with the key 0.
    pub(super) fn one() -> Self {
        Self { keys: vec![0], counts: vec![C::one()] }
    }

    /// The sum of at least one term.
    pub(super) fn sum<'a>(terms: impl Iterator<Item = Term<'a, C>> + Clone) -> Self {
        let extent = Extent::of(terms.clone());
        debug_assert!(extent.entries > 0.0);
        let (mut keys, mut counts): (Vec<i64>, Vec<C>) = if extent.is_dense() {
            let mut cells = vec![C::zero(); extent.range as usize];
            for Term { polynomial, shift, weight } in terms {
                let first = polynomial.keys[0];
                let cells = &mut cells[(first + shift - extent.least) as usize..];
                for (key, count) in polynomial.keys.iter().zip(&polynomial.counts) {
                    cells[(key - first) as usize].add_product(count, weight);
                }
            }
            (extent.least..).zip(cells).filter(|cell| !cell.1.is_zero()).unzip()
        } else {
            let mut entries = Vec::with_capacity(extent.entries as usize);
            for Term { polynomial: Self { keys, counts }, shift, weight } in terms {
                entries.extend(keys.iter().zip(counts).map(|(key, count)| (key + shift, count.times(weight))));
            }
            merge_by_key(&mut entries);
            entries.into_iter().unzip()
        };
        keys.shrink_to_fit();
        counts.shrink_to_fit();
        Self { keys, counts }
    }

    /// The terms of the product with `other`.
    pub(super) fn products<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Term<'a, C>> + Clone {
        let entries = other.keys.iter().zip(&other.counts);
        entries.map(move |(&shift, weight)| Term { polynomial: self, shift, weight })
    }

    /// The count of the product with `other` that is extreme, without forming the product.
    pub(super) fn extreme_products(&self, other: &Self, packing: Packing, region: &RegionByTies) -> C {
        let (short, long) = if self.keys.len() <= other.keys.len() { (self, other) } else { (other, self) };
        let short_rows = packing.rows(short);
        let mut total = C::zero();
        for row in packing.rows(long) {
            let below = running_totals(row.counts.iter());
            let above = running_totals(row.counts.iter().rev());
            for partner in &short_rows {
                let ties = row.ties + partner.ties;
                let region = region(ties.unsigned_abs());
                let key_of = |bound: i128| packing.key(bound, ties);
                if let Some(bound) = region.lower_bound().map(key_of) {
                    // `row.keys[..end]` are those in the lower tail with `key`. As it rises, they get fewer.
                    let mut end = row.keys.len();
                    for (key, count) in partner.keys.iter().zip(partner.counts) {
                        end -= row.keys[..end].iter().rev().take_while(|&other| key + other > bound).count();
                        total.add_product(count, &below[end]);
                    }
                }
                if let Some(bound) = region.upper_bound().map(key_of) {
                    // `row.keys[start..]` are those in the upper tail with `key`. As it rises, they get more.
                    let mut start = row.keys.len();
                    for (key, count) in partner.keys.iter().zip(partner.counts) {
                        start -= row.keys[..start].iter().rev().take_while(|&other| key + other >= bound).count();
                        total.add_product(count, &above[row.keys.len() - start]);
                    }
                }
            }
        }
        total
    }

    /// The work of [`extreme_products`](Self::extreme_products), in additions.
    pub(super) fn meeting_additions(&self, other: &Self, packing: Packing) -> f64 {
        let size = |polynomial: &Self| (polynomial.keys.len() as f64, packing.rows(polynomial).len() as f64);
        let (length, rows) = size(self);
        let (other_length, other_rows) = size(other);
        40.0 * rows * other_rows + 3.0 * (length * other_rows + other_length * rows)
    }
}

/// The totals of the first 0, 1, 2, … of the `counts`.
fn running_totals<'a, C: Count>(counts: impl Iterator<Item = &'a C>) -> Vec<C> {
    let add = |total: &mut C, count: &C| {
        total.add(count);
        Some(total.clone())
    };
    std::iter::once(C::zero()).chain(counts.scan(C::zero(), add)).collect()
}

/// The extreme values of G, given the number of pairs that are tied on both variables.
pub(super) type RegionByTies<'a> = dyn Fn(u64) -> Region + Sync + 'a;

/// A key is G plus `per_tie` times the pairs tied on both variables.
#[derive(Debug, Clone, Copy)]
pub(super) struct Packing {
    /// No part of G is larger in size.
    pub(super) bound: i64,
    /// 2 × `bound` + 1, or 0 where the tied pairs do not matter.
    pub(super) per_tie: i64,
}

/// The entries of a polynomial that have the same number of tied pairs.
struct Row<'a, C> {
    ties: i64,
    keys: &'a [i64],
    counts: &'a [C],
}

impl Packing {
    /// The key of a bound on G. One beyond the range of G stands for all that are further out.
    fn key(self, value: i128, ties: i64) -> i64 {
        let beyond = i128::from(self.bound) + 1;
        value.clamp(-beyond, beyond) as i64 + self.per_tie * ties
    }

    fn rows<C>(self, polynomial: &Polynomial<C>) -> Vec<Row<'_, C>> {
        let mut rows = Vec::new();
        let mut start = 0;
        while let Some(first) = polynomial.keys.get(start) {
            // G + bound is a digit from 0 to `per_tie` − 1.
            let ties = (first + self.bound).checked_div(self.per_tie).unwrap_or(0);
            let last = self.per_tie * ties + self.bound;
            let end = start + polynomial.keys[start..].partition_point(|&key| key <= last);
            rows.push(Row { ties, keys: &polynomial.keys[start..end], counts: &polynomial.counts[start..end] });
            start = end;
        }
        rows
    }
}
