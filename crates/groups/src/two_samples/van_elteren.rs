//! Rank-sum tests within blocks.

use permstat_core::{Grouping, Groups, Result, Scaled, check};
use permstat_moments::Normal;
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Linear, Outcome, PValue, Sides, Test, record};
use permstat_ranks::{Aligned, Differences, Ranking, doubled_ranks_within};

use super::samples::{Samples, contrast, shift_claim};
use super::strata::Strata;

/// How a [`VanElteren`] test combines the blocks. G is the sum of sign(x − y) over the pairs in a block of N.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum VanElterenVariant {
    /// Σ G/(N + 1). The estimate is the median of the differences within blocks, with the same weights.
    #[default]
    VanElteren,
    /// Σ G. The estimate is their unweighted median.
    Wilcoxon,
    /// The signs of all pairs, after each block's pseudomedian is taken off it (Hodges & Lehmann 1962). The estimate
    /// is the median of all differences of the aligned values.
    Aligned,
}

permstat_core::named!(VanElterenVariant, "variant", {
    VanElteren => "van-elteren",
    Wilcoxon => "wilcoxon",
    Aligned => "aligned",
});

record! {
    /// The other values of a [`VanElteren`] test.
    pub struct VanElterenDetails {
        /// The null mean of the statistic, which is 0 unless the values are aligned.
        pub mean: f64,
        /// Its null variance, given the ties.
        pub variance: f64,
        /// The statistic in standard deviations from its mean.
        pub z: f64,
        /// Rashid's estimate: the mean of the blocks' median differences, weighted by mn/N.
        pub rashid: f64,
        /// What was taken off each block, if the values are aligned.
        pub alignment: Option<Vec<(String, f64)>>,
    }
}

/// Tests whether the first of two groups tends to lie above the second within blocks (van Elteren 1960).
///
/// The labels are permuted within the blocks, and every method is conditional on the ties. A block that lacks a group
/// counts only in the aligned variant.
///
/// ```
/// use permstat_groups::{Grouping, Groups, Inference, VanElteren};
///
/// let groups = Groups::from_samples([[3.0, 4.0, 13.0, 15.0], [1.0, 2.0, 11.0, 12.0]])?;
/// let clinics = Grouping::from_labels(["a", "a", "b", "b", "a", "a", "b", "b"]);
/// let outcome = VanElteren::new(&groups, &clinics).test(&Inference::default())?;
/// assert_eq!(outcome.p_value()?.to_string(), "0.05556 (exact, 1/18)");
/// assert_eq!(outcome.estimate()?, 2.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct VanElteren<'a> {
    groups: &'a Groups<'a>,
    blocks: &'a Grouping,
    variant: VanElterenVariant,
}

/// The statistic is the first group's sum of `scores`, over `divisor`.
struct Scoring {
    scores: Scaled,
    divisor: f64,
    estimate: f64,
    alignment: Option<Vec<(String, f64)>>,
}

impl<'a> VanElteren<'a> {
    /// The test of the first of two `groups` against the second, within `blocks`.
    pub fn new(groups: &'a Groups<'a>, blocks: &'a Grouping) -> Self {
        Self { groups, blocks, variant: VanElterenVariant::default() }
    }

    /// Sets how the blocks are combined.
    #[must_use]
    pub fn variant(mut self, variant: VanElterenVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two groups, no block has both, all values are equal, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<VanElterenDetails>> {
        let groups = self.groups;
        let blocks = &self.blocks.without_unused();
        check::exactly(2, "groups", groups.count())?;
        check::varies(groups.name(), groups.values())?;
        let strata = Strata::new(groups.values(), groups.grouping(), blocks)?;
        let rashid = strata.mean_of_medians();
        let (test, Scoring { scores, divisor, estimate, alignment }) = match self.variant {
            VanElterenVariant::VanElteren => ("Van Elteren test", self.weighted(blocks, strata)?),
            VanElterenVariant::Wilcoxon => ("Stratified Wilcoxon test", self.unweighted(blocks, strata)?),
            VanElterenVariant::Aligned => ("Aligned rank test", self.aligned(blocks)?),
        };
        let shape = Linear::two_sample(&scores, groups.grouping())?.within(blocks)?;
        let z = shape.z();
        let verdict = Test::new(&shape, Sides::Both).asymptotic(z, Normal).run(inference)?;
        let moments = shape.null_moments().affine(scores.unit() / divisor, 0.0);
        let mean = if alignment.is_some() { moments.mean() } else { 0.0 };
        let details = VanElterenDetails { mean, variance: moments.variance(), z, rashid, alignment };
        let title = format!("{} within {}", Samples::Groups(groups).title(test, groups), blocks.name());
        Ok(Outcome::new(title, groups.n(), details)
            .with_statistic("T", scores.unscale(shape.observed()) / divisor)
            .with_claim(shift_claim(groups, 0.0, verdict.alternative()))
            .with_estimate(format!("shift, {}", contrast(groups)), estimate)
            .with_warning(caution::unequal_spreads(groups, Some(blocks), Compared::Ranks))
            .with_warning(
                caution::broken_ties(groups.name(), groups.values())
                    .filter(|_| self.variant == VanElterenVariant::Aligned),
            )
            .with_warning(caution::tied_shift(
                estimate,
                0.0,
                verdict.p_value().ok().map(PValue::value),
                inference.confidence_level()?,
            ))
            .with_verdict(verdict))
    }

    /// For each observation: the values of its block below it less those above, and the block's N + 1.
    fn centered_ranks(&self, blocks: &Grouping) -> Result<Vec<(i64, i64)>> {
        let ranks = doubled_ranks_within(self.groups.values(), blocks)?;
        let sizes = blocks.codes().iter().map(|&block| blocks.sizes()[block] as i64 + 1);
        Ok(ranks.into_iter().zip(sizes).map(|(rank, size)| (rank - size, size)).collect())
    }

    fn unweighted(&self, blocks: &Grouping, strata: Strata) -> Result<Scoring> {
        let scores = Scaled::from_integers(self.centered_ranks(blocks)?.iter().map(|pair| pair.0).collect());
        Ok(Scoring { scores, divisor: 1.0, estimate: strata.median()?, alignment: None })
    }

    fn weighted(&self, blocks: &Grouping, strata: Strata) -> Result<Scoring> {
        let ranks = self.centered_ranks(blocks)?.into_iter();
        // A block that lacks a group need not divide the denominator: its scores add up to 0 at any weight.
        let (scores, divisor) = match strata.denominator((1 << 60) / self.groups.n() as u128) {
            Some(denominator) => {
                let scores = ranks.map(|(rank, size)| rank * (denominator as i64 / size));
                (Scaled::from_integers(scores.collect()), denominator as f64)
            }
            None => {
                let scores: Vec<f64> = ranks.map(|(rank, size)| rank as f64 / size as f64).collect();
                (Scaled::rounded(&scores)?, 1.0)
            }
        };
        Ok(Scoring { scores, divisor, estimate: strata.weighted_median()?, alignment: None })
    }

    fn aligned(&self, blocks: &Grouping) -> Result<Scoring> {
        let aligned = Aligned::new(self.groups.values(), blocks)?;
        let samples = self.groups.grouping().split(aligned.values().iter().copied());
        Ok(Scoring {
            scores: Scaled::from_integers(Ranking::new(aligned.values())?.centered()),
            divisor: 1.0,
            estimate: Differences::new(&samples[0], &samples[1])?.median(),
            alignment: Some(blocks.labels().iter().cloned().zip(aligned.centers().iter().copied()).collect()),
        })
    }
}
