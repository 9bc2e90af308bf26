//! What the tests of groups share: the data, their shape, and the tests of each two groups.

use permstat_core::{Adjustment, Cost, Error, Grouping, Result, check};
use permstat_null::caution;
use permstat_null::{Inference, Outcome, Pairwise, Record, Row};

use super::sums::Shortcut;
use crate::Distances;
use crate::algebra::dot;
use crate::deferred::Deferred;
use crate::distances::Dissimilarities;

#[derive(Debug, Clone, Copy)]
pub(super) struct Design<'a> {
    pub(super) distances: &'a Distances<'a>,
    pub(super) groups: &'a Grouping,
    pub(super) blocks: Option<&'a Grouping>,
}

impl<'a> Design<'a> {
    pub(super) fn new(distances: &'a Distances<'a>, groups: &'a Grouping) -> Self {
        Self { distances, groups, blocks: None }
    }

    /// Fails unless there are two or more groups, none below the `smallest` size.
    pub(super) fn check(&self, smallest: usize) -> Result<()> {
        self.groups.check(self.distances.n(), smallest)?;
        self.blocks.map_or(Ok(()), |blocks| blocks.check(self.distances.n(), 0))?;
        check::at_least(2, "groups", self.groups.count())
    }

    /// Fails unless some group has two members.
    pub(super) fn check_replicated(&self) -> Result<()> {
        if self.groups.n() == self.groups.count() {
            return Err(Error::data(format!("every group of {} has just one observation", self.groups.name())));
        }
        Ok(())
    }

    pub(super) fn outcome<D>(&self, procedure: &str, details: D) -> Outcome<D> {
        let response = self.distances.name();
        let factor = self.groups.name();
        Outcome::new(format!("{procedure} of {response} by {factor}"), self.groups.n(), details)
            .with_claim("observations are more alike within groups than between them")
            .with_warning(caution::confounded(self.groups, self.blocks))
    }

    /// The warning for a test of location, if a small group is the more dispersed. The design must have been checked.
    pub(super) fn unequal_dispersions(&self) -> Option<String> {
        caution::unequal_dispersions(self.distances.name(), self.groups, |i, j| self.distances.between(i, j))
    }

    /// The shape of the sums of `side` within the groups, times their `weights`.
    pub(super) fn shape(&self, side: Dissimilarities<'a>, weights: &'a [f64]) -> Result<Deferred<'a>> {
        let groups = self.groups;
        let build = move || Pairwise::within_groups(side.matrix(), groups, weights);
        let shape = Deferred::grouped((groups, false), self.blocks, 1, build)?;
        Ok(match Shortcut::of(&side) {
            Some(shortcut) => shape
                .or_directly(200.0 + shortcut.work_per_observation() * groups.n() as f64, move |codes| {
                    dot(&shortcut.within(codes, groups.sizes()), weights)
                }),
            None => shape,
        })
    }

    /// Gives `outcome` a row for each two groups, from the `test` of their observations alone.
    pub(super) fn with_pairs<D, R: Record>(
        &self,
        outcome: Outcome<D>,
        inference: &Inference,
        details: fn(usize) -> R,
        test: &dyn Fn(Design, &Inference) -> Result<Outcome<D>>,
    ) -> Result<Outcome<D, R>> {
        let members = self.groups.members();
        let labels = self.groups.labels();
        let pairs = (labels.len() as f64).powi(2) / 2.0;
        inference.settings().limits.admit("testing every two groups", Cost::new(1e4 * pairs, 300.0 * pairs))?;
        let inference = inference.clone().keep_null_sample(false).one_of(labels.len() * (labels.len() - 1) / 2);
        let mut rows = Vec::new();
        for (k, l) in (0..labels.len()).flat_map(|k| (k + 1..labels.len()).map(move |l| (k, l))) {
            let mut both = [&members[k][..], &members[l]].concat();
            both.sort_unstable();
            let row = Row::pair(&labels[k], &labels[l], details(both.len()));
            if both.len() == 2 {
                rows.push(row.with_statistic(f64::NAN));
                continue;
            }
            let picked = |of: &Grouping| Grouping::from_labels(both.iter().map(|&i| of.codes()[i])).in_default_order();
            let distances = self.distances.among(&both);
            let groups = picked(self.groups);
            let blocks = self.blocks.map(picked);
            let pair = test(Design { distances: &distances, groups: &groups, blocks: blocks.as_ref() }, &inference)?;
            let row =
                row.with_statistic(pair.statistic().unwrap_or(f64::NAN)).with_p_value(pair.p_value().ok().cloned());
            rows.push(match pair.estimate() {
                Ok(estimate) => row.with_estimate(estimate),
                Err(_) => row,
            });
        }
        outcome.with_rows(rows).with_rows_adjusted(&inference, Some(Adjustment::Holm))
    }
}
