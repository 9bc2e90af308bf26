//! The Jonckheere-Terpstra test.

use permstat_core::{Groups, Result};
use permstat_moments::Normal;
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Method, OrderedPairs, Outcome, PairWeights, Sides, Test, record};

use super::trend::trend_claim;
use crate::layout::check_comparable;
use crate::layout::title;

record! {
    /// The other values of a [`Jonckheere`] test.
    pub struct JonckheereDetails {
        /// The null mean of J, (N² − Σn²)/4.
        pub mean: f64,
        /// Its null variance, given the ties.
        pub variance: f64,
        /// J in standard deviations from its mean.
        pub z: f64,
    }
}

/// Tests whether the response rises along the order of the groups (Terpstra 1952; Jonckheere 1954).
///
/// J = Σ_{u<v} U_uv counts the pairs in which the value from the earlier group is the lower, a tie counting ½. The
/// default alternative is an increase. The methods are exact, resample, asymptotic, saddlepoint and splitting, all
/// conditional on the ties.
///
/// ```
/// use permstat_groups::{Groups, Inference, Jonckheere};
///
/// let doses = Groups::from_samples([[1.1, 2.0, 2.4], [2.0, 3.1, 3.5], [3.3, 4.0, 4.6]])?;
/// let outcome = Jonckheere::new(&doses).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 24.5);
/// assert!(outcome.p_value()?.value() < 0.01);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Jonckheere<'a> {
    groups: &'a Groups<'a>,
}

impl<'a> Jonckheere<'a> {
    /// The test of `groups`, in their order.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, all values are equal, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<JonckheereDetails>> {
        let groups = self.groups;
        check_comparable(groups)?;
        let weights = PairWeights::increasing();
        let shape = OrderedPairs::from_groups(groups, &weights)?;
        let (count, mean, variance) = count_and_moments(&shape, &weights, groups);
        let z = shape.z();
        let verdict =
            Test::new(&shape, Sides::Ordered).asymptotic(z, Normal).prefer(Method::Asymptotic).run(inference)?;
        let details = JonckheereDetails { mean, variance, z };
        Ok(Outcome::new(title("Jonckheere-Terpstra test", groups), groups.n(), details)
            .with_statistic("J", count)
            .with_warning(caution::unequal_spreads(groups, None, Compared::Ranks))
            .with_claim(trend_claim(groups, verdict.alternative()))
            .with_verdict(verdict))
    }
}

/// The pairs that are in the order which `weights` of 1, 0 or −1 expect, and the mean and variance of that count.
pub(super) fn count_and_moments(shape: &OrderedPairs, weights: &PairWeights, groups: &Groups) -> (f64, f64, f64) {
    let sizes: Vec<u64> = groups.sizes().iter().map(|&size| size as u64).collect();
    let pairs = weights.bound(&sizes) as i128;
    ((pairs + shape.observed()) as f64 / 2.0, pairs as f64 / 2.0, shape.variance() / 4.0)
}
