//! How much each pair of groups counts.

use std::cmp::Ordering;

/// The weights w_uv = −w_vu of the sum G = Σ_{u<v} w_uv (U_uv − U_vu) over pairs of groups, which are numbered
/// from 0. U_uv counts the pairs whose value from u is below that from v.
///
/// ```
/// use permstat_exact::ordered_pairs::PairWeights;
///
/// let umbrella = PairWeights::umbrella(1);
/// assert_eq!([umbrella.get(0, 1), umbrella.get(1, 2), umbrella.get(0, 2)], [1, -1, 0]);
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct PairWeights(Pattern);

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Pattern {
    Peak(usize),
    /// Row v holds w_uv for u < v.
    Triangle(Vec<Vec<i64>>),
}

impl PairWeights {
    /// 1 for every pair, which makes G Kendall's S between the values and the order of the groups.
    pub fn increasing() -> Self {
        Self::umbrella(usize::MAX)
    }

    /// Mack and Wolfe's (1981): 1 up to the group `peak`, −1 from it on, and 0 across it.
    pub fn umbrella(peak: usize) -> Self {
        Self(Pattern::Peak(peak))
    }

    /// `weight(u, v)` for all u < v < `groups`, and 0 for any other group.
    pub fn new(groups: usize, weight: impl Fn(usize, usize) -> i64) -> Self {
        let row = |v: usize| (0..v).map(|u| weight(u, v).max(-i64::MAX)).collect();
        Self(Pattern::Triangle((0..groups).map(row).collect()))
    }

    /// w_uv, for u and v in either order.
    #[inline]
    pub fn get(&self, u: usize, v: usize) -> i64 {
        let ascending = |low: usize, high: usize| match &self.0 {
            Pattern::Peak(peak) => i64::from(high <= *peak) - i64::from(low >= *peak),
            Pattern::Triangle(rows) => rows.get(high).map_or(0, |row| row[low]),
        };
        match u.cmp(&v) {
            Ordering::Less => ascending(u, v),
            Ordering::Equal => 0,
            Ordering::Greater => -ascending(v, u),
        }
    }

    /// The weight, 1 or −1, if [`increasing`](Self::increasing) or [`umbrella`](Self::umbrella) gives all pairs of
    /// so many `groups` the same one.
    pub fn direction(&self, groups: usize) -> Option<i64> {
        match self.peak()? {
            peak if peak >= groups.saturating_sub(1) => Some(1),
            0 => Some(-1),
            _ => None,
        }
    }

    /// Σ_{u<v} |w_uv| n_u n_v for groups of these `sizes`, which |G| cannot exceed. It saturates.
    pub fn bound(&self, sizes: &[u64]) -> u128 {
        let size = |group: usize| u128::from(sizes[group]);
        let pairs_among = |sizes: &[u64]| {
            let add = |(pairs, placed): (u128, u128), &size: &u64| {
                (pairs.saturating_add(placed.saturating_mul(size.into())), placed + u128::from(size))
            };
            sizes.iter().fold((0, 0), add).0
        };
        match self.peak() {
            Some(peak) if peak < sizes.len() => {
                pairs_among(&sizes[..=peak]).saturating_add(pairs_among(&sizes[peak..]))
            }
            Some(_) => pairs_among(sizes),
            None => (0..sizes.len())
                .flat_map(|v| (0..v).map(move |u| (u, v)))
                .map(|(u, v)| (size(u) * size(v)).saturating_mul(self.get(u, v).unsigned_abs().into()))
                .fold(0, u128::saturating_add),
        }
    }

    /// What G gains from the pairs of a `lower` and a `higher` value, given the numbers of each in every group.
    pub(super) fn between(&self, lower: &[u64], higher: &[u64]) -> i64 {
        let above = |u: usize| (0..).zip(higher).map(|(v, &count)| self.get(u, v) * count as i64).sum::<i64>();
        (0..).zip(lower).filter(|&(_, &count)| count > 0).map(|(u, &count)| count as i64 * above(u)).sum()
    }

    pub(super) fn peak(&self) -> Option<usize> {
        if let Pattern::Peak(peak) = self.0 { Some(peak) } else { None }
    }
}
