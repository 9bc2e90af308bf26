//! Tests of equal spread in several dimensions.

use permstat_core::combinatorics::lcm;
use permstat_core::{ReferenceSet, Scaled, Tolerance, TwoSided, check, describe};
use permstat_moments::{ChiSquare, FisherF, Law, Normal};
use permstat_null::{Custom, GroupSums, Linear, Sides, Test, Verdict, record};
use permstat_ranks::Ranking;

use super::Depth;
use super::cloud::Cloud;
use crate::scatter::{Scatter, check_groups, factorize, factorize_named};
use crate::{Error, Grouping, Inference, Method, Outcome, Result, Variables};

/// The statistic of a [`DepthScale`] test. Sᵢ is the sum of the depths of all the pooled points in group i.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum DepthScaleVariant {
    /// S₂ − S₁ for two groups, else the sum of squares of the Sᵢ about their mean.
    #[default]
    Gap,
    /// The least Sᵢ, which is small when one group is tighter than the rest.
    Min,
    /// The second group's sum of the midranks of the pooled depths, or for more groups their Kruskal-Wallis H.
    Rank,
    /// For two groups, the ratio of the covariances' determinants, scaled to a product of F ratios. Its asymptotic
    /// method, for up to two dimensions, needs normal data.
    FProduct,
}

permstat_core::named!(DepthScaleVariant, "variant", {
    Gap => "gap",
    Min => "min",
    Rank => "rank",
    FProduct => "f-product",
});

record! {
    /// The other values of a [`DepthScale`] test.
    pub struct DepthScaleDetails {
        /// For the gap and min variants, each group's Sᵢ.
        pub depth_sums: Vec<(String, f64)>,
    }
}

/// Tests whether groups with a common centre differ in spread (Li & Liu 2016).
///
/// With two groups `Greater` means that the second is more spread out. Observations are reassigned to the groups, and
/// the gap and min variants compute their depths afresh each time.
///
/// ```
/// use permstat_multivariate::{Alternative, DepthScale, Grouping, Inference, Variables};
///
/// let x = [0.1, -0.2, 0.0, 0.3, -0.1, 3.0, -4.0, 2.0, -2.5, 0.5];
/// let y = [0.2, 0.1, -0.3, -0.1, 0.0, 2.0, 1.5, -3.0, -2.0, 4.0];
/// let (points, groups) = (Variables::from_columns(&[x, y])?, Grouping::from_sizes(&[5, 5]));
/// let outcome = DepthScale::new(&points, &groups).test(&Inference::exact().alternative(Alternative::Greater))?;
/// assert!(outcome.p_value()?.value() < 0.02);
/// # Ok::<(), permstat_multivariate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct DepthScale<'a> {
    points: &'a Variables<'a>,
    groups: &'a Grouping,
    depth: Depth,
    variant: DepthScaleVariant,
    center: bool,
}

impl<'a> DepthScale<'a> {
    /// Compares the `groups`.
    pub fn new(points: &'a Variables<'a>, groups: &'a Grouping) -> Self {
        Self { points, groups, depth: Depth::Mahalanobis, variant: DepthScaleVariant::Gap, center: false }
    }

    /// Sets the measure of depth.
    #[must_use]
    pub fn depth(mut self, depth: Depth) -> Self {
        self.depth = depth;
        self
    }

    /// Sets the statistic.
    #[must_use]
    pub fn variant(mut self, variant: DepthScaleVariant) -> Self {
        self.variant = variant;
        self
    }

    /// First subtracts from each group its deepest point, or the mean of those tied. The p-value is then approximate.
    #[must_use]
    pub fn center(mut self, on_deepest: bool) -> Self {
        self.center = on_deepest;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// A group has no more points than dimensions or a singular covariance, or the method is beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<DepthScaleDetails>> {
        check_groups(self.points, self.groups, self.points.count() + 1)?;
        let mut cloud = Cloud::new(self.points, self.depth)?;
        if self.center {
            cloud = Cloud::new(&self.centered(&cloud, inference)?, self.depth)?;
        }
        let mut depth_sums = Vec::new();
        let (name, statistic, verdict) = match self.variant {
            DepthScaleVariant::Rank => self.by_ranks(&cloud, inference)?,
            DepthScaleVariant::FProduct => self.by_determinants(&cloud, inference)?,
            DepthScaleVariant::Gap | DepthScaleVariant::Min => {
                let depths = cloud.checked_depths(self.groups, &inference.settings().limits)?;
                depth_sums =
                    self.groups.labels().iter().cloned().zip(depths.iter().map(|depths| depths.iter().sum())).collect();
                cloud.keep_fans(&inference.settings().limits);
                self.by_depth_sums(&cloud, inference)?
            }
        };
        let claim = match self.groups.labels() {
            [first, second] if self.variant != DepthScaleVariant::Min => {
                format!(
                    "{second} is {} spread out than {first}",
                    verdict.alternative().choose("more or less", "more", "less")
                )
            }
            _ => "the groups differ in spread".to_owned(),
        };
        Ok(Outcome::new(
            format!("Depth test of the scale of {}", self.points.names().join(", ")),
            cloud.n(),
            DepthScaleDetails { depth_sums },
        )
        .with_statistic(name, statistic)
        .with_claim(claim)
        .with_verdict(verdict)
        .with_warning(self.center.then_some("the groups were centred before permuting, so the p-value is approximate")))
    }

    /// The points less their group's centre, on a scale that keeps them whole. No statistic here depends on the scale.
    fn centered(&self, cloud: &Cloud, inference: &Inference) -> Result<Variables<'static>> {
        let deepest = |(members, depths): (Vec<usize>, Vec<f64>)| {
            let greatest = members.iter().map(|&point| depths[point]).fold(0.0, f64::max);
            members.into_iter().filter(|&point| depths[point] >= greatest - Tolerance::FORMULA.share()).collect()
        };
        let centers: Vec<Vec<usize>> = self
            .groups
            .members()
            .into_iter()
            .zip(cloud.checked_depths(self.groups, &inference.settings().limits)?)
            .map(deepest)
            .collect();
        let multiple = lcm(centers.iter().map(|tied| tied.len() as u128)).unwrap_or(1) as f64;
        let shifted = |axis: &Scaled| -> Vec<f64> {
            let sums: Vec<i128> =
                centers.iter().map(|tied| tied.iter().map(|&point| i128::from(axis.integers()[point])).sum()).collect();
            let offset = |(&value, &group): (&i64, &usize)| {
                let tied = centers[group].len();
                (tied as i128 * i128::from(value) - sums[group]) as f64 * (multiple / tied as f64)
            };
            axis.integers().iter().zip(self.groups.codes()).map(offset).collect()
        };
        Variables::from_columns(&cloud.axes.iter().map(shifted).collect::<Vec<_>>())?.named(self.points.names())
    }

    fn by_depth_sums(&self, cloud: &Cloud, inference: &Inference) -> Result<(&'static str, f64, Verdict)> {
        let count = self.groups.count();
        let (name, sides, of_sums): (_, _, fn(&[f64]) -> f64) = match (self.variant, count) {
            (DepthScaleVariant::Min, _) => {
                ("least S", Sides::Lower, |sums| sums.iter().copied().fold(f64::INFINITY, f64::min))
            }
            (_, 2) => ("S2 - S1", Sides::Both, |sums| sums[1] - sums[0]),
            _ => ("Q", Sides::Upper, describe::sum_of_squares),
        };
        let statistic = |labels: &[usize]| {
            of_sums(&(0..count).map(|group| cloud.depths(labels, group).iter().sum()).collect::<Vec<f64>>())
        };
        let shape = Custom::new(ReferenceSet::labels(self.groups.codes()), statistic);
        let shape = shape
            .work(self.groups.sizes().iter().map(|&size| cloud.work(size)).sum())
            .at_pace(3.0)
            .tolerance(Tolerance::COARSE.share());
        Ok((name, shape.observed(), Test::new(&shape, sides).run(inference)?))
    }

    fn by_ranks(&self, cloud: &Cloud, inference: &Inference) -> Result<(&'static str, f64, Verdict)> {
        let depths = cloud.checked_depths(&Grouping::from_sizes(&[cloud.n()]), &inference.settings().limits)?.concat();
        let ranking = Ranking::with_tolerance(&depths, Tolerance::FORMULA.share())?;
        if ranking.ties().distinct() < 2 {
            return Err(Error::constant("the depths"));
        }
        let n = cloud.n() as f64;
        let sizes = self.groups.sizes();
        let sums: Vec<f64> = self.groups.split(ranking.midranks()).iter().map(|ranks| ranks.iter().sum()).collect();
        let excess = |group: usize| sums[group] - sizes[group] as f64 * (n + 1.0) / 2.0;
        let h = (0..sizes.len()).map(|group| excess(group).powi(2) / sizes[group] as f64).sum::<f64>()
            / ranking.ties().rank_variance();
        let scores = Scaled::from_integers(ranking.doubled());
        if sizes.len() == 2 {
            // A more spread out second group leaves the deep ranks to the first.
            let shape = Linear::two_sample(&scores, self.groups)?;
            return Ok((
                "rank sum",
                sums[1],
                Test::new(&shape, Sides::Both).asymptotic(h.sqrt().copysign(excess(0)), Normal).run(inference)?,
            ));
        }
        let shape = GroupSums::between(&scores, self.groups)?;
        Ok((
            "H",
            h,
            Test::new(&shape, Sides::Upper).asymptotic(h, ChiSquare::new(sizes.len() as f64 - 1.0)?).run(inference)?,
        ))
    }

    fn by_determinants(&self, cloud: &Cloud, inference: &Inference) -> Result<(&'static str, f64, Verdict)> {
        check::exactly(2, "groups", self.groups.count())?;
        let covariance = |labels: &[usize], group| Scatter::of(&cloud.points, labels, group).covariance();
        for (group, label) in self.groups.labels().iter().enumerate() {
            factorize_named(
                &covariance(self.groups.codes(), group),
                self.points.names(),
                &format!("of {} '{label}'", self.groups.name()),
            )?;
        }
        let ln_determinant = |labels: &[usize], group| {
            factorize(&covariance(labels, group)).map_or(f64::NEG_INFINITY, |factor| factor.ln_determinant())
        };
        let shape = Custom::new(ReferenceSet::labels(self.groups.codes()), |labels| {
            ln_determinant(labels, 1) - ln_determinant(labels, 0)
        });
        let shape = shape.work(Scatter::work(&cloud.points, 2)).tolerance(Tolerance::COARSE.share());
        let dimension = self.points.count();
        let first = self.groups.sizes()[0] as f64;
        let second = self.groups.sizes()[1] as f64;
        let factor = |i: f64| (second - 1.0) * (first - i - 1.0) / ((first - 1.0) * (second - i - 1.0));
        let statistic = shape.observed().exp() * (1..dimension).map(|i| factor(i as f64)).product::<f64>();
        let law = |tail| match dimension {
            1 => Ok(FisherF::new(second - 1.0, first - 1.0)?.tail(statistic, tail)),
            2 => Ok(FisherF::new(2.0 * second - 4.0, 2.0 * first - 4.0)?.tail((statistic * factor(1.0)).sqrt(), tail)),
            _ => Err(Error::setting("method", "asymptotic is for one or two dimensions; use resample")),
        };
        let test = Test::new(&shape, Sides::Both)
            .rule(TwoSided::Doubled)
            .formula(Method::Asymptotic, law)
            .distrust(Method::Asymptotic);
        Ok(("F", statistic, test.run(inference)?))
    }
}
