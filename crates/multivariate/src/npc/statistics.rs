//! The partial statistics of all responses, of whichever kind.

use permstat_core::ReferenceSet;
use permstat_null::{Arrangements, Combination, Combined, Partials};

use super::bootstrap::BootstrapZ;
use super::max_score::MaxScores;
use super::mean_tests::MeanTests;
use crate::{Inference, Result};

pub(super) enum Statistics {
    Means(MeanTests),
    MaxScores(MaxScores),
    /// With the tests that give the observed values.
    Bootstrap(BootstrapZ, MeanTests),
}

impl Statistics {
    pub(super) fn partials(&self) -> &dyn Partials {
        match self {
            Self::Means(means) => means,
            Self::MaxScores(scores) => scores,
            Self::Bootstrap(bootstrap, _) => bootstrap,
        }
    }

    /// The observed values, with their signs.
    pub(super) fn signed(&self, set: &ReferenceSet) -> Vec<f64> {
        match self {
            Self::Means(means) | Self::Bootstrap(_, means) => means.signed(set.observed()),
            Self::MaxScores(scores) => scores.signed(set.observed()),
        }
    }

    /// The observed values, turned so that large ones are extreme.
    pub(super) fn oriented(&self, set: &ReferenceSet) -> Vec<f64> {
        let observed = match self {
            Self::Bootstrap(bootstrap, _) => bootstrap.unresampled(),
            _ => set.observed(),
        };
        self.partials().of(observed)
    }

    /// Runs their `combination` on bootstrap samples, or else on arrangements from the `set`.
    pub(super) fn test(
        &self,
        combination: &Combination,
        set: &ReferenceSet,
        inference: &Inference,
    ) -> Result<Combined> {
        match self {
            Self::Bootstrap(bootstrap, _) => bootstrap.test(combination, inference),
            _ => combination.test(&Arrangements::new(set, combination.work(), inference)?),
        }
    }
}
