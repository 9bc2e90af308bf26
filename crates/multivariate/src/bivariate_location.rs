//! Two-sample tests of location in the plane, on the ranks of angles.

use std::f64::consts::TAU;

use permstat_core::{ReferenceSet, Scaled, check, describe};
use permstat_moments::ChiSquare;
use permstat_null::{Custom, Linear, Shape, Sides, Test, record};

use crate::depth::{Offset, by_angle};
use crate::scatter::{Matrix, Scatter, check_groups, inverse_root};
use crate::{Grouping, Inference, Method, Outcome, Result, Variables};

/// The score that a [`BivariateLocation`] test gives to a point, from the rank r of its angle among N.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum BivariateLocationVariant {
    /// The cosine and sine of 2πr/N, averaged over tied angles (Mardia 1967).
    #[default]
    Mardia,
    /// The midrank if the point is above the centre, else 0 (after Mathur, Sakate & Datta 2016). It depends on the order of the axes.
    Mathur,
}

permstat_core::named!(BivariateLocationVariant, "variant", { Mardia => "mardia", Mathur => "mathur" });

record! {
    /// The other values of a [`BivariateLocation`] test.
    pub struct BivariateLocationDetails {
        /// The degrees of freedom of the chi-square limit.
        pub df: usize,
        /// For Mathur's scores, their mean in the first group.
        pub t1: Option<f64>,
        /// Their mean in the second.
        pub t2: Option<f64>,
    }
}

/// Tests whether two groups of points in the plane differ in location.
///
/// The points are ranked by their angle about the pooled mean; equal angles are found exactly, and a point at the mean
/// is left out. The statistic is u′C⁺u, where u sums the first group's centred scores and C is its permutation
/// covariance. Methods: exact, resample, and the chi-square limit.
///
/// ```
/// use permstat_multivariate::{BivariateLocation, Grouping, Inference, Variables};
///
/// let points = Variables::from_columns(&[[1.0, 2.0, 1.5, 2.2, 6.0, 7.0, 6.4, 7.5], [1.0, 0.5, 2.0, 1.4, 5.0, 6.1, 4.2, 5.5]])?;
/// let outcome = BivariateLocation::new(&points, &Grouping::from_sizes(&[4, 4])).test(&Inference::exact())?;
/// assert_eq!(outcome.p_value()?.value(), 8.0 / 70.0);
/// # Ok::<(), permstat_multivariate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct BivariateLocation<'a> {
    points: &'a Variables<'a>,
    groups: &'a Grouping,
    variant: BivariateLocationVariant,
}

impl<'a> BivariateLocation<'a> {
    /// Compares two `groups` of `points` with two coordinates.
    pub fn new(points: &'a Variables<'a>, groups: &'a Grouping) -> Self {
        Self { points, groups, variant: BivariateLocationVariant::Mardia }
    }

    /// Sets the scores.
    #[must_use]
    pub fn variant(mut self, variant: BivariateLocationVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two variables and two groups, a group has no point off the centre, or the method is beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<BivariateLocationDetails>> {
        check::exactly(2, "responses", self.points.count())?;
        check_groups(self.points, self.groups, 1)?;
        check::exactly(2, "groups", self.groups.count())?;
        let around = self.by_angle()?;
        let groups = Grouping::from_codes(around.iter().map(|&(_, group)| group).collect(), self.groups.labels())?
            .named("off the centre, group");
        groups.check(around.len(), 1)?;
        let scores = self.scores(&around);

        let overall = Scatter::of_all(&scores);
        let sizes = groups.sizes();
        let root = inverse_root(&(overall.covariance() * (sizes[0] as f64 * sizes[1] as f64 / overall.size)));
        let whitened = root.tr_mul(&Matrix::from_fn(scores.nrows(), scores.ncols(), |axis, point| {
            scores[(axis, point)] - overall.mean[axis]
        }));
        let quadratic = Custom::new(ReferenceSet::labels(groups.codes()), |labels| {
            let sum =
                |axis| whitened.row(axis).iter().zip(labels).map(|(score, &label)| score * label as f64).sum::<f64>();
            (0..whitened.nrows()).map(|axis| sum(axis).powi(2)).sum()
        });
        let statistic = quadratic.observed();
        let df = scores.nrows();
        let is_mathur = self.variant == BivariateLocationVariant::Mathur;
        let linear = is_mathur.then(|| Linear::two_sample(&Scaled::new(scores.as_slice())?, &groups)).transpose()?;
        let shape = linear.as_ref().map_or(&quadratic as &dyn Shape, |linear| linear);
        let test =
            Test::new(shape, Sides::Upper).asymptotic(statistic, ChiSquare::new(df as f64)?).without(Method::Moments);
        let verdict = if is_mathur { test.folded() } else { test }.run(inference)?;

        let mean = |group: usize| is_mathur.then(|| describe::mean(&groups.split(scores.iter().copied())[group]));
        let title = format!("Bivariate location test of {}", self.points.names().join(", "));
        Ok(Outcome::new(title, around.len(), BivariateLocationDetails { df, t1: mean(0), t2: mean(1) })
            .with_statistic("U", statistic)
            .with_claim(format!("{} differ in location", groups.labels().join(" and ")))
            .with_verdict(verdict))
    }

    /// The points that are off the centre, times n and less their sum, with their groups, in order of angle.
    fn by_angle(&self) -> Result<Vec<(Offset, usize)>> {
        let axes = [Scaled::shifted(&self.points.column(0))?, Scaled::shifted(&self.points.column(1))?];
        let sums = axes.each_ref().map(|axis| i128::from(axis.integers().iter().sum::<i64>()));
        let offset = |point: usize| {
            [0, 1].map(|axis| self.points.n() as i128 * i128::from(axes[axis].integers()[point]) - sums[axis])
        };
        let mut around: Vec<(Offset, usize)> =
            (0..self.points.n()).map(offset).zip(self.groups.codes().iter().copied()).collect();
        around.retain(|&(offset, _)| offset != [0, 0]);
        around.sort_by(|a, b| by_angle(a.0, b.0));
        Ok(around)
    }

    /// A column of scores for each point.
    fn scores(&self, around: &[(Offset, usize)]) -> Matrix {
        let mut scores = Vec::new();
        let mut before = 0;
        for tied in around.chunk_by(|a, b| by_angle(a.0, b.0).is_eq()) {
            let mean = |score: &dyn Fn(f64) -> f64| {
                (before + 1..=before + tied.len()).map(|rank| score(rank as f64)).sum::<f64>() / tied.len() as f64
            };
            let on_circle = |coordinate: fn(f64) -> f64| mean(&|rank| coordinate(TAU * rank / around.len() as f64));
            let shared = match self.variant {
                BivariateLocationVariant::Mardia => vec![on_circle(f64::cos), on_circle(f64::sin)],
                BivariateLocationVariant::Mathur => {
                    vec![if tied[0].0[1] > 0 { mean(&|rank| rank) } else { 0.0 }]
                }
            };
            scores.extend(shared.repeat(tied.len()));
            before += tied.len();
        }
        Matrix::from_vec(scores.len() / around.len(), around.len(), scores)
    }
}
