//! The multi-response permutation procedure.

use permstat_core::{Grouping, Result};
use permstat_null::{Inference, Outcome, Row, Sides, Test, record};

use super::design::Design;
use super::sums::Sums;
use crate::algebra::dot;
use crate::{Commensuration, Distances};

/// What the weight of a group of n in MRPP's δ is proportional to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum GroupWeights {
    /// n.
    #[default]
    Size,
    /// n − 1, which with the exponent 2 gives the test of the analysis of variance.
    Df,
    /// n(n − 1), so that all pairs count alike.
    Pairs,
    /// 1.
    Equal,
}

permstat_core::named!(GroupWeights, "group-weights", {
    Size => "size",
    Df => "df",
    Pairs => "pairs",
    Equal => "equal",
});

impl GroupWeights {
    /// The weight in δ of one pair within each group.
    pub(crate) fn per_pair(self, sizes: &[usize]) -> Vec<f64> {
        let weight = |size: usize| match self {
            Self::Size => size as f64,
            Self::Df => size as f64 - 1.0,
            Self::Pairs => pairs(size),
            Self::Equal => 1.0,
        };
        let total: f64 = sizes.iter().map(|&size| weight(size)).sum();
        sizes.iter().map(|&size| weight(size) / total / pairs(size)).collect()
    }
}

fn pairs(size: usize) -> f64 {
    size as f64 * (size as f64 - 1.0) / 2.0
}

record! {
    /// The other values of an [`Mrpp`] or an [`Mrbp`](crate::Mrbp).
    pub struct MrppDetails {
        /// The mean μ of δ over all arrangements, with no regard to MRPP's blocks.
        pub mean: f64,
        /// The variance of δ, with the moments method.
        pub variance: Option<f64>,
        /// Its skewness, with the moments method.
        pub skewness: Option<f64>,
        /// δ in standard deviations from its mean, with the moments method.
        pub z: Option<f64>,
    }
}

record! {
    /// The other values of a row of an [`Mrpp`].
    pub struct MrppRow {
        /// The number of observations in the group, or in the two.
        pub n: usize,
    }
}

/// The multi-response permutation procedure (Mielke, Berry & Johnson 1976).
///
/// δ is a weighted mean over the groups of the mean dissimilarity within each, which is the estimate in that group's
/// row. A small δ speaks against the null hypothesis, and the overall estimate is the agreement R = 1 − δ/μ. The
/// methods are exact, resample and, without blocks, moments.
///
/// ```
/// use permstat_distance::{Distances, Grouping, Inference, Mrpp};
///
/// let distances = Distances::from_values(&[1.0, 2.0, 5.0, 8.0])?;
/// let outcome = Mrpp::new(&distances, &Grouping::from_sizes(&[2, 2])).test(&Inference::default())?;
/// assert_eq!((outcome.statistic()?, outcome.estimate()?), (2.0, 0.5));
/// assert_eq!(outcome.p_value()?.to_string(), "0.3333 (exact, 1/3)");
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Mrpp<'a> {
    design: Design<'a>,
    exponent: f64,
    weights: GroupWeights,
    commensuration: Commensuration,
    pairwise: bool,
}

impl<'a> Mrpp<'a> {
    /// Compares the `groups` of the observations.
    pub fn new(distances: &'a Distances<'a>, groups: &'a Grouping) -> Self {
        let (weights, commensuration) = Default::default();
        Self { design: Design::new(distances, groups), exponent: 1.0, weights, commensuration, pairwise: false }
    }

    /// Raises the distances to this power, 1 by default.
    #[must_use]
    pub fn exponent(mut self, exponent: f64) -> Self {
        self.exponent = exponent;
        self
    }

    /// Sets the weights of the groups.
    #[must_use]
    pub fn group_weights(mut self, weights: GroupWeights) -> Self {
        self.weights = weights;
        self
    }

    /// Rescales the variables of Euclidean distances, once for all observations.
    #[must_use]
    pub fn commensurate(mut self, commensuration: Commensuration) -> Self {
        self.commensuration = commensuration;
        self
    }

    /// Keeps the permutations within blocks. The statistic stays as it is.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.design.blocks = Some(blocks);
        self
    }

    /// Gives instead a row for each two groups, tested on their observations alone and adjusted by Holm's method unless the
    /// inference names another.
    #[must_use]
    pub fn pairwise(mut self, wanted: bool) -> Self {
        self.pairwise = wanted;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, or one has fewer than two members; a setting does not apply; or the method
    /// is not offered or beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MrppDetails, MrppRow>> {
        self.design.check(2)?;
        let distances =
            self.commensuration.apply(self.design.distances, self.exponent, &inference.settings().limits)?;
        let design = Design { distances: &distances, ..self.design };
        let (outcome, means) = self.test_of(design, inference)?;
        let outcome = outcome.with_warning(design.unequal_dispersions());
        if self.pairwise {
            let test = |pair: Design, inference: &Inference| Ok(self.test_of(pair, inference)?.0);
            return design.with_pairs(outcome, inference, |n| MrppRow { n }, &test);
        }
        let groups = design.groups.labels().iter().zip(design.groups.sizes()).zip(means);
        Ok(outcome.with_rows(groups.map(|((label, &n), mean)| Row::new(label, MrppRow { n }).with_estimate(mean))))
    }

    /// The outcome, and the mean within each group.
    fn test_of(&self, design: Design, inference: &Inference) -> Result<(Outcome<MrppDetails>, Vec<f64>)> {
        let side = design.distances.raised_to(self.exponent)?;
        let sizes = design.groups.sizes();
        let sums = Sums::new(&side, design.groups, &inference.settings().limits)?;
        let weights = self.weights.per_pair(sizes);
        let unit = side.unit();
        let delta = dot(&sums.within, &weights);
        let mean = sums.total / side.pairs();
        let shape = design.shape(side, &weights)?.constant(mean == 0.0);
        let tested = shape.run(Test::new(&shape, Sides::Lower), inference)?;
        let variance = tested.variance.map(|variance| variance * unit * unit);
        let outcome = design
            .outcome("MRPP", MrppDetails { mean: mean * unit, variance, skewness: tested.skewness, z: tested.z })
            .with_statistic("delta", delta * unit)
            .with_estimate("chance-corrected agreement R", 1.0 - delta / mean)
            .with_verdict(tested.verdict)
            .with_warning(tested.warning);
        Ok((outcome, sums.within.iter().zip(sizes).map(|(sum, &size)| sum / pairs(size) * unit).collect()))
    }
}
