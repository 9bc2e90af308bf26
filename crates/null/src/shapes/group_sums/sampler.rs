//! Random sums of the groups.

use permstat_resample::Stream;

/// The scores of one stratum, and the groups that get any of them, with how many. The largest comes last.
#[derive(Debug, Clone)]
pub(super) struct Urn {
    pub(super) scores: Vec<i64>,
    pub(super) takers: Vec<(usize, usize)>,
    total: i64,
}

impl Urn {
    pub(super) fn new(scores: Vec<i64>, mut groups: Vec<usize>) -> Self {
        groups.sort_unstable();
        let mut takers: Vec<_> = groups.chunk_by(usize::eq).map(|run| (run[0], run.len())).collect();
        takers.sort_by_key(|&(_, size)| size);
        Self { total: scores.iter().sum(), scores, takers }
    }

    /// The steps of one draw.
    pub(super) fn work(&self) -> f64 {
        let undrawn = self.takers.last().map_or(0, |&(_, size)| size);
        10.0 + 2.0 * (self.scores.len() - undrawn) as f64 + 0.2 * self.scores.len() as f64
    }

    /// Adds a random deal to the `sums`. The largest group gets what the others leave, so it is not drawn.
    pub(super) fn deal(&self, stream: &mut Stream, scratch: &mut Vec<i64>, sums: &mut [i64]) {
        let Some((&(largest, undrawn), others)) = self.takers.split_last() else { return };
        scratch.clone_from(&self.scores);
        let mut drawn = &*stream.choose(scratch, self.scores.len() - undrawn);
        let mut rest = self.total;
        for &(group, size) in others {
            let sum: i64 = drawn[..size].iter().sum();
            (drawn, rest) = (&drawn[size..], rest - sum);
            sums[group] += sum;
        }
        sums[largest] += rest;
    }
}
