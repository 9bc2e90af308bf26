//! The arrangements of the data that the null hypothesis makes equally likely.

use crate::combinatorics::ln_factorial;
use crate::{Grouping, Result};

/// The equally likely arrangements of a permutation test.
///
/// An arrangement gives each observation a `usize`:
///
/// | set | the entry of observation i |
/// | --- | --- |
/// | [`labels`](Self::labels) | the code of the group to which it is assigned |
/// | [`permutations`](Self::permutations) | the observation with which it is paired |
/// | [`sign_flips`](Self::sign_flips) | 1 if its sign is reversed, else 0 |
///
/// ```
/// use permstat_core::{Grouping, ReferenceSet};
///
/// let treatment = Grouping::from_labels(["a", "b", "a", "b"]);
/// let litter = Grouping::from_sizes(&[2, 2]);
/// assert_eq!(ReferenceSet::labels(treatment.codes()).size(), 6.0);
/// assert_eq!(ReferenceSet::labels(treatment.codes()).within(&litter)?.size(), 4.0);
/// # Ok::<(), permstat_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ReferenceSet {
    observed: Vec<usize>,
    strata: Vec<Vec<usize>>,
    flips: bool,
}

impl ReferenceSet {
    /// All distinct rearrangements of `codes`.
    pub fn labels(codes: &[usize]) -> Self {
        Self { observed: codes.to_vec(), strata: vec![(0..codes.len()).collect()], flips: false }
    }

    /// All n! orders of `0..n`.
    pub fn permutations(n: usize) -> Self {
        Self::labels(&(0..n).collect::<Vec<_>>())
    }

    /// All 2ⁿ patterns of signs.
    pub fn sign_flips(n: usize) -> Self {
        Self { observed: vec![0; n], strata: Vec::new(), flips: true }
    }

    /// Keeps each entry within its block. Sign flips are within any blocks already.
    ///
    /// # Errors
    /// `blocks` labels another number of observations.
    pub fn within(mut self, blocks: &Grouping) -> Result<Self> {
        blocks.check(self.n(), 0)?;
        let block_of = |observation: &usize| blocks.codes()[*observation];
        let mut strata = Vec::new();
        for mut stratum in self.strata {
            stratum.sort_by_key(block_of);
            strata.extend(stratum.chunk_by(|a, b| block_of(a) == block_of(b)).map(<[usize]>::to_vec));
        }
        self.strata = strata;
        Ok(self)
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.observed.len()
    }

    /// The arrangement that was observed.
    pub fn observed(&self) -> &[usize] {
        &self.observed
    }

    /// The sets of observations among which entries move, each ascending. Sign flips have none.
    pub fn strata(&self) -> &[Vec<usize>] {
        &self.strata
    }

    /// Whether these are sign flips.
    pub fn is_sign_flips(&self) -> bool {
        self.flips
    }

    /// The number of arrangements: exact below 2⁵³, and infinite above the range of `f64`.
    pub fn size(&self) -> f64 {
        if self.flips {
            return (self.n() as f64).exp2();
        }
        // Each partial product is itself a number of arrangements, so the divisions are exact.
        let exact = self.multiplicities().try_fold(1u128, |size, runs| {
            let repeats = runs.iter().flat_map(|&run| 1..=run as u128);
            (1..).zip(repeats).try_fold(size, |size, (placed, repeat)| Some(size.checked_mul(placed)? / repeat))
        });
        exact.map_or_else(|| self.ln_size().exp(), |size| size as f64)
    }

    /// The logarithm of the number of arrangements.
    pub fn ln_size(&self) -> f64 {
        if self.flips {
            return self.n() as f64 * std::f64::consts::LN_2;
        }
        let ln_multinomial =
            |runs: Vec<u64>| ln_factorial(runs.iter().sum()) - runs.into_iter().map(ln_factorial).sum::<f64>();
        self.multiplicities().map(ln_multinomial).sum()
    }

    /// For each stratum, how often each of its distinct entries occurs.
    fn multiplicities(&self) -> impl Iterator<Item = Vec<u64>> {
        self.strata.iter().map(|stratum| {
            let mut entries: Vec<usize> = stratum.iter().map(|&observation| self.observed[observation]).collect();
            entries.sort_unstable();
            entries.chunk_by(|a, b| a == b).map(|run| run.len() as u64).collect()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_exact_or_near() {
        assert_eq!(ReferenceSet::labels(Grouping::from_sizes(&[3; 5]).codes()).size(), 168_168_000.0);
        assert_eq!(ReferenceSet::sign_flips(10).size(), 1024.0);
        assert!((ReferenceSet::permutations(100).size() / 9.332_621_544_394_415e157 - 1.0).abs() < 1e-12);
    }
}
