//! The energy test of equal distributions.

use permstat_core::{Grouping, Result, Symmetric};
use permstat_null::{Inference, Outcome, Pairwise, Row, Sides, Test, record};

use super::design::Design;
use super::sums::{Partition, Sums};
use crate::algebra::dot;
use crate::deferred::Deferred;
use crate::distances::{Dissimilarities, PowerOrKernel};
use crate::{Distances, Kernel};

/// The statistic of an [`Energy`] test. The two give the same p-value for two groups or equal sizes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum EnergyVariant {
    /// The sum of the two-sample statistics over all pairs of groups.
    #[default]
    Pairwise,
    /// The F ratio of the distance components between and within groups.
    Disco,
}

permstat_core::named!(EnergyVariant, "variant", { Pairwise => "pairwise", Disco => "disco" });

record! {
    /// The other values of an [`Energy`] test.
    pub struct EnergyDetails {
        /// The dispersion between groups.
        pub between: f64,
        /// The dispersion within groups.
        pub within: f64,
        /// The sum of all distances, over n.
        pub total: f64,
        /// The bandwidth, with a kernel.
        pub bandwidth: Option<f64>,
        /// The permuted sum in standard deviations from its mean, with the moments method.
        pub z: Option<f64>,
        /// Its skewness, with the moments method.
        pub skewness: Option<f64>,
    }
}

/// The k-sample energy test (Székely & Rizzo 2004), and the distance components test (Rizzo & Székely 2010).
///
/// The energy distance of two groups is twice the mean distance between them, less the mean distance within each. It
/// is a row's estimate, and nₖnₗ/(nₖ + nₗ) times it is the row's statistic. With the Gaussian kernel this is the test
/// of the maximum mean discrepancy. The methods are exact, resample and, without blocks, moments.
///
/// ```
/// use permstat_distance::{Distances, Energy, Grouping, Inference};
///
/// let distances = Distances::from_values(&[1.0, 2.0, 5.0, 6.0])?;
/// let outcome = Energy::new(&distances, &Grouping::from_sizes(&[2, 2])).test(&Inference::default())?;
/// assert_eq!((outcome.statistic()?, outcome.p_value()?.value()), (7.0, 1.0 / 3.0));
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Energy<'a> {
    design: Design<'a>,
    variant: EnergyVariant,
    transform: PowerOrKernel,
}

impl<'a> Energy<'a> {
    /// Compares the `groups` of the observations.
    pub fn new(distances: &'a Distances<'a>, groups: &'a Grouping) -> Self {
        Self {
            design: Design::new(distances, groups),
            variant: EnergyVariant::default(),
            transform: PowerOrKernel::default(),
        }
    }

    /// Sets the statistic.
    #[must_use]
    pub fn variant(mut self, variant: EnergyVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Raises the distances to this power, 1 by default.
    #[must_use]
    pub fn exponent(mut self, exponent: f64) -> Self {
        self.transform.exponent = Some(exponent);
        self
    }

    /// Replaces the distances by a bounded function of them.
    #[must_use]
    pub fn kernel(mut self, kernel: Kernel) -> Self {
        self.transform.kernel = Some(kernel);
        self
    }

    /// Sets the bandwidth of the kernel. The default is the median distance, or that of the positive ones if it is 0.
    #[must_use]
    pub fn bandwidth(mut self, bandwidth: f64) -> Self {
        self.transform.bandwidth = Some(bandwidth);
        self
    }

    /// Keeps the permutations within blocks. The statistic stays as it is.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.design.blocks = Some(blocks);
        self
    }

    /// Runs the test. It has a row for each two groups.
    ///
    /// # Errors
    /// There are fewer than two groups, or for DISCO none with two members; the settings conflict; or the method is
    /// not offered or beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<EnergyDetails>> {
        let design = self.design;
        let groups = self.design.groups;
        let limits = &inference.settings().limits;
        let is_disco = self.variant == EnergyVariant::Disco;
        design.check(1)?;
        if is_disco {
            design.check_replicated()?;
        }
        let side = self.transform.apply(design.distances, limits)?;
        let (sums, between) = Sums::with_between(&side, groups, limits)?;
        let partition = Partition::new(&sums, groups);
        let weights = Partition::weights(groups);
        let is_like_disco =
            is_disco || groups.count() == 2 || groups.sizes().iter().all(|&size| size == groups.sizes()[0]);
        let shape = if is_like_disco { design.shape(side, &weights)? } else { unbalanced_shape(design, side)? };
        let shape = shape.constant(partition.total == 0.0);
        let tested = shape.run(Test::new(&shape, Sides::Upper), inference)?;

        let size = |k: usize| groups.sizes()[k] as f64;
        let labels = groups.labels();
        let mut rows = Vec::new();
        let mut sum = 0.0;
        for (k, l) in (0..labels.len()).flat_map(|k| (k + 1..labels.len()).map(move |l| (k, l))) {
            let own = |k: usize| sums.within[k] / size(k).powi(2);
            let distance = 2.0 * (between.get(k, l) / (size(k) * size(l)) - own(k) - own(l)) * side.unit();
            let statistic = distance * size(k) * size(l) / (size(k) + size(l));
            rows.push(Row::pair(&labels[k], &labels[l], ()).with_statistic(statistic).with_estimate(distance));
            sum += statistic;
        }
        let details = EnergyDetails {
            between: partition.between() * side.unit(),
            within: partition.within * side.unit(),
            total: partition.total * side.unit(),
            bandwidth: side.bandwidth(),
            z: tested.z,
            skewness: tested.skewness,
        };
        let outcome = match is_disco {
            true => design.outcome("Distance components test", details).with_statistic("F", partition.ratio()),
            false => design.outcome("Energy test", details).with_statistic("E", sum),
        };
        let outcome = outcome.with_claim("the distributions of the groups differ").with_rows(rows);
        Ok(outcome.with_verdict(tested.verdict).with_warning(tested.warning))
    }
}

/// The shape of half the sum of the two-sample statistics, whose weights between groups differ.
fn unbalanced_shape<'a>(design: Design<'a>, side: Dissimilarities<'a>) -> Result<Deferred<'a>> {
    let groups = design.groups;
    let count = design.groups.count();
    let size = |k: usize| groups.sizes()[k] as f64;
    let weight = move |k: usize, l: usize| match k == l {
        true => -(0..count).filter(|&l| l != k).map(|l| size(l) / (size(k) * (size(k) + size(l)))).sum::<f64>(),
        false => 1.0 / (size(k) + size(l)),
    };
    let build = move || {
        let within: Vec<f64> = (0..count).map(|k| weight(k, k)).collect();
        Pairwise::between_groups(side.matrix(), groups, &within, Symmetric::from_fn(count, weight))
    };
    let shape = Deferred::grouped((groups, true), design.blocks, 1, build)?;
    let Some(line) = side.line() else { return Ok(shape) };
    let weights: Vec<f64> = (0..count * count).map(|cell| weight(cell / count, cell % count)).collect();
    let work = 200.0 + groups.n() as f64 * (4.0 + count as f64);
    Ok(shape.or_directly(work, move |codes| dot(&line.sums_between(codes, count), &weights)))
}
