//! The Mann-Whitney counts of all pairs of groups.

use permstat_core::{Error, Grouping, Result};

use crate::Ranking;

/// The matrix of counts then takes 512 MB.
const MAX_GROUPS: usize = 1 << 13;

/// For all groups u and v, U_uv: the pairs whose value from u is below that from v, a tie counting ½.
///
/// ```
/// use permstat_ranks::{Grouping, MannWhitneyCounts, Ranking};
///
/// let ranking = Ranking::new(&[1.0, 3.0, 3.0, 4.0])?;
/// let counts = MannWhitneyCounts::new(&ranking, &Grouping::from_sizes(&[2, 2]))?;
/// assert_eq!((counts.u(0, 1), counts.doubled(1, 0), counts.net(0, 1)), (3.5, 1, 3));
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct MannWhitneyCounts {
    groups: usize,
    /// 2 U_uv, in row v and column u.
    doubled: Vec<u64>,
}

impl MannWhitneyCounts {
    /// Counts in O(nk) for k groups.
    ///
    /// # Errors
    /// The lengths differ, or there are more than 8,192 groups.
    pub fn new(ranking: &Ranking, grouping: &Grouping) -> Result<Self> {
        grouping.check(ranking.n(), 0)?;
        let groups = grouping.count();
        if groups > MAX_GROUPS {
            return Err(Error::data(format!("cannot compare all pairs of {groups} groups: the most is {MAX_GROUPS}")));
        }
        let mut doubled = vec![0; groups * groups];
        // Twice the number of each group below the current block, plus the number in it.
        let mut below = vec![0u64; groups];
        for block in ranking.tie_blocks() {
            let members = || block.iter().map(|&place| grouping.codes()[place as usize]);
            members().for_each(|group| below[group] += 1);
            for group in members() {
                let row = &mut doubled[group * groups..][..groups];
                row.iter_mut().zip(&below).for_each(|(count, below)| *count += below);
            }
            members().for_each(|group| below[group] += 1);
        }
        Ok(Self { groups, doubled })
    }

    /// U_uv, for the groups with codes `u` and `v`. A code that is not in use is an empty group.
    pub fn u(&self, u: usize, v: usize) -> f64 {
        self.doubled(u, v) as f64 / 2.0
    }

    /// 2 U_uv.
    pub fn doubled(&self, u: usize, v: usize) -> u64 {
        if u.max(v) < self.groups { self.doubled[v * self.groups + u] } else { 0 }
    }

    /// U_uv − U_vu: the sum of sign(value from v − value from u).
    pub fn net(&self, u: usize, v: usize) -> i64 {
        ((i128::from(self.doubled(u, v)) - i128::from(self.doubled(v, u))) / 2) as i64
    }
}
