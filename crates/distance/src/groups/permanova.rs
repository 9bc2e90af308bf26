//! Analysis of variance on distances.

use permstat_core::{Grouping, Result};
use permstat_null::{Inference, Outcome, Sides, Test, record};

use super::design::Design;
use super::sums::{Partition, Sums};
use crate::Distances;

record! {
    /// The other values of a [`Permanova`].
    pub struct PermanovaDetails {
        /// The sum of squares between groups, which can be negative if the distances are not Euclidean.
        pub ss_between: f64,
        /// The sum of squares within groups.
        pub ss_within: f64,
        /// The sum of all squared distances, over n.
        pub ss_total: f64,
        /// The number of groups less 1.
        pub df_between: usize,
        /// The number of observations less that of the groups.
        pub df_within: usize,
        /// The share of the total that is between groups.
        pub r_squared: f64,
        /// The permuted sum in standard deviations from its mean, with the moments method.
        pub z: Option<f64>,
        /// Its skewness, with the moments method.
        pub skewness: Option<f64>,
    }
}

/// One-factor permutational analysis of variance on any distances (Anderson 2001).
///
/// A sum of squares is the sum of the squared distances among some observations, over their number. The statistic is
/// the F ratio of those between and within groups; on one Euclidean column it is that of the usual ANOVA. The
/// methods are exact, resample and, without blocks, moments.
///
/// ```
/// use permstat_distance::{Distances, Grouping, Inference, Permanova};
///
/// let distances = Distances::from_values(&[1.0, 2.0, 3.0, 5.0, 6.0, 7.0])?;
/// let outcome = Permanova::new(&distances, &Grouping::from_sizes(&[3, 3])).test(&Inference::default())?;
/// assert_eq!((outcome.statistic()?, outcome.p_value()?.value()), (24.0, 0.1));
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Permanova<'a> {
    design: Design<'a>,
    pairwise: bool,
}

impl<'a> Permanova<'a> {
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
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PermanovaDetails>> {
        let outcome = test(self.design, inference)?.with_warning(self.design.unequal_dispersions());
        if self.pairwise { self.design.with_pairs(outcome, inference, |_| (), &test) } else { Ok(outcome) }
    }
}

fn test(design: Design, inference: &Inference) -> Result<Outcome<PermanovaDetails>> {
    design.check(1)?;
    design.check_replicated()?;
    let squares = design.distances.raised_to(2.0)?;
    let weights = Partition::weights(design.groups);
    let partition = Partition::new(&Sums::new(&squares, design.groups, &inference.settings().limits)?, design.groups);
    let shape = design.shape(squares, &weights)?.constant(partition.total == 0.0);
    let tested = shape.run(Test::new(&shape, Sides::Upper), inference)?;
    let details = PermanovaDetails {
        ss_between: partition.between() * squares.unit(),
        ss_within: partition.within * squares.unit(),
        ss_total: partition.total * squares.unit(),
        df_between: partition.df_between,
        df_within: partition.df_within,
        r_squared: partition.between() / partition.total,
        z: tested.z,
        skewness: tested.skewness,
    };
    let outcome = design.outcome("PERMANOVA", details).with_statistic("pseudo-F", partition.ratio());
    Ok(outcome.with_verdict(tested.verdict).with_warning(tested.warning))
}
