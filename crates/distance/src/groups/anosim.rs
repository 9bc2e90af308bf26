//! Analysis of similarities.

use permstat_core::{Grouping, Result};
use permstat_null::{Inference, Outcome, Pairwise, Sides, Test, record};

use super::design::Design;
use crate::Distances;
use crate::deferred::Deferred;

record! {
    /// The other values of an [`Anosim`].
    pub struct AnosimDetails {
        /// The mean rank of the distances between groups.
        pub mean_rank_between: f64,
        /// The mean rank of the distances within groups.
        pub mean_rank_within: f64,
        /// The permuted sum in standard deviations from its mean, with the moments method.
        pub z: Option<f64>,
        /// Its skewness, with the moments method.
        pub skewness: Option<f64>,
    }
}

/// The analysis of similarities, on the ranks of the distances (Clarke 1993).
///
/// R is the mean rank between groups less that within them, over half the number of pairs, so it lies in [−1, 1].
/// Equal distances share a midrank, also where rounding has parted them. The methods are exact, resample and,
/// without blocks, moments.
///
/// ```
/// use permstat_distance::{Anosim, Distances, Grouping, Inference};
///
/// let distances = Distances::from_values(&[0.1, 0.2, 0.3, 0.7, 0.8, 0.9])?;
/// let outcome = Anosim::new(&distances, &Grouping::from_sizes(&[3, 3])).test(&Inference::default())?;
/// assert_eq!((outcome.statistic()?, outcome.p_value()?.value()), (1.0, 0.1));
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Anosim<'a> {
    design: Design<'a>,
    pairwise: bool,
}

impl<'a> Anosim<'a> {
    /// Compares the `groups` of the observations.
    pub fn new(distances: &'a Distances<'a>, groups: &'a Grouping) -> Self {
        Self { design: Design::new(distances, groups), pairwise: false }
    }

    /// Keeps the permutations within blocks. The statistic stays as it is.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.design.blocks = Some(blocks);
        self
    }

    /// Adds a row for each two groups, tested on their observations alone and adjusted by Holm's method unless the
    /// inference names another.
    #[must_use]
    pub fn pairwise(mut self, wanted: bool) -> Self {
        self.pairwise = wanted;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, or none with two members, or the method is not offered or beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<AnosimDetails>> {
        let outcome = test(self.design, inference)?.with_warning(self.design.unequal_dispersions());
        if self.pairwise { self.design.with_pairs(outcome, inference, |_| (), &test) } else { Ok(outcome) }
    }
}

fn test(design: Design, inference: &Inference) -> Result<Outcome<AnosimDetails>> {
    design.check(1)?;
    design.check_replicated()?;
    let groups = design.groups;
    let ranks = design.distances.centered_ranks(&inference.settings().limits)?;
    let sum = Pairwise::within_groups(&ranks, groups, &vec![-1.0; groups.count()])?;
    let shape = Deferred::grouped((groups, false), design.blocks, 0, || Ok(sum.clone()))?;
    let tested = shape.run(Test::new(&shape, Sides::Upper), inference)?;
    let pairs = ranks.values().len() as f64;
    let inside: f64 = groups.sizes().iter().map(|&size| size as f64 * (size as f64 - 1.0) / 2.0).sum();
    let between = sum.observed() / (pairs - inside);
    let within = -sum.observed() / inside;
    let details = AnosimDetails {
        mean_rank_between: between + (pairs + 1.0) / 2.0,
        mean_rank_within: within + (pairs + 1.0) / 2.0,
        z: tested.z,
        skewness: tested.skewness,
    };
    let outcome = design.outcome("ANOSIM", details).with_statistic("R", (between - within) / (pairs / 2.0));
    Ok(outcome.with_verdict(tested.verdict).with_warning(tested.warning))
}
