//! The least-squares F of groups that are spread unevenly over blocks.

use permstat_core::{Grouping, ReferenceSet, Result, Scaled};
use permstat_null::{Custom, GroupSums, Shape, UnevenBlocks};

/// A residual sum of squares below this share of the total is the rounding of the scores and the effects.
const PERFECT_FIT: f64 = 1e-22;

/// Groups fitted after blocks, to `scores` that are centred in the blocks.
pub(super) struct AfterBlocks<'a> {
    pub(super) scores: &'a Scaled,
    pub(super) groups: &'a Grouping,
    pub(super) blocks: &'a Grouping,
    pub(super) design: &'a UnevenBlocks,
}

impl<'a> AfterBlocks<'a> {
    /// The sum of squares of the groups, and that of the residuals.
    pub(super) fn sums_of_squares(&self) -> [f64; 2] {
        let sums: Vec<f64> = self.groups.sums(self.scores.integers()).iter().map(|&sum| sum as f64).collect();
        let effects = self.design.effects(&sums);
        let rows = || self.groups.codes().iter().zip(self.blocks.codes());
        let mut block_means = vec![0.0; self.blocks.count()];
        rows().for_each(|(&group, &block)| block_means[block] += effects[group] / self.blocks.sizes()[block] as f64);
        // The total less the groups' share would lose the digits of a large F.
        let fitted = rows().map(|(&group, &block)| effects[group] - block_means[block]);
        let residual: f64 = self.scores.integers().iter().zip(fitted).map(|(&y, fit)| (y as f64 - fit).powi(2)).sum();
        let between = self.design.sum_of_squares(sums.iter().copied());
        [between, if residual <= PERFECT_FIT * between { 0.0 } else { residual }]
    }

    /// The shape of the groups' sum of squares. It orders the arrangements as F does, since the total is fixed.
    pub(super) fn shape(&self) -> Result<Box<dyn Shape + 'a>> {
        let Self { scores, groups, blocks, design } = *self;
        let n = groups.n() as f64;
        // In units of the mean square it is of the size of a chi-square, as the shapes' tolerances suppose.
        let unit = scores.integers().iter().map(|&y| (y as f64).powi(2)).sum::<f64>().max(1.0) / n;
        let statistic = move |sums: &[i64]| design.sum_of_squares(sums.iter().map(|&sum| sum as f64)) / unit;
        // `GroupSums` counts the work of dealing the scores, and would overlook a statistic that takes much more.
        if design.work() <= 2.0 * n {
            return Ok(Box::new(GroupSums::new(scores, groups, statistic)?.within(blocks)?));
        }
        let shape = Custom::with_scratch(ReferenceSet::labels(groups.codes()).within(blocks)?, move || {
            let mut sums = vec![0; groups.count()];
            move |labels: &[usize]| {
                sums.fill(0);
                labels.iter().zip(scores.integers()).for_each(|(&group, score)| sums[group] += score);
                statistic(&sums)
            }
        });
        Ok(Box::new(shape.work(design.work() + 2.0 * n)))
    }
}
