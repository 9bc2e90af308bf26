//! A function of the groups' sums as a height for splitting. A swap changes two sums.

use permstat_core::{ReferenceSet, Result};
use permstat_resample::splitting::Height;

use super::sampler::Urn;
use crate::shapes::climbing::stratified;

/// The assignments to the groups, and the score at each place, ascending in each stratum.
pub(super) fn layout(urns: &[Urn]) -> Result<(ReferenceSet, Vec<i64>)> {
    let mut scores = Vec::new();
    let mut groups = Vec::new();
    for urn in urns {
        scores.extend(&urn.scores);
        scores[groups.len()..].sort_unstable();
        groups.extend(urn.takers.iter().flat_map(|&(group, size)| std::iter::repeat_n(group, size)));
    }
    let sizes: Vec<usize> = urns.iter().map(|urn| urn.scores.len()).collect();
    Ok((stratified(&groups, &sizes)?, scores))
}

pub(super) struct OfSums<'a, F> {
    pub(super) scores: &'a [i64],
    pub(super) groups: usize,
    pub(super) height: F,
}

impl<F: Fn(&[i64]) -> f64> Height for OfSums<'_, F> {
    type Summary = Vec<i64>;

    fn measure(&mut self, groups: &[usize]) -> (f64, Vec<i64>) {
        let mut sums = vec![0; self.groups];
        groups.iter().zip(self.scores).for_each(|(&group, score)| sums[group] += score);
        ((self.height)(&sums), sums)
    }

    #[inline]
    fn update(&mut self, groups: &[usize], [a, b]: [usize; 2], sums: &mut Vec<i64>, accept: impl FnOnce(f64) -> bool) {
        let pass = |sums: &mut [i64], amount: i64| {
            sums[groups[a]] += amount;
            sums[groups[b]] -= amount;
        };
        pass(sums, self.scores[a] - self.scores[b]);
        if !accept((self.height)(sums)) {
            pass(sums, self.scores[b] - self.scores[a]);
        }
    }
}
