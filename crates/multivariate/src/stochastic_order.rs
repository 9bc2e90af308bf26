//! Tests of a stochastic order of groups, in one or more responses.

use permstat_core::ReferenceSet;
use permstat_moments::Normal;
use permstat_null::{Arrangements, Custom, Orbit, PartialsFn, Row, Sides, Test, Verdict};

use crate::cuts::Cuts;
use crate::order_statistics::{Dietz, Maximin};
use crate::scatter::check_groups;
use crate::{Alternative, Combine, Grouping, Inference, Method, Outcome, Result, Variables};

/// The statistic of a [`StochasticOrder`] test.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum StochasticOrderVariant {
    /// Compares the groups above and below every cut, and combines first the cuts and then the responses, each of
    /// which is a row. It has no asymptotic method.
    #[default]
    Splits,
    /// The standardized sum of the responses' Jonckheere statistics (Dietz 1989).
    Dietz,
    /// The maximin contrast for an equal rise in every response (Sim & Johnson 2004).
    Maximin,
    /// The likelihood ratio for a rise in that contrast of any size in each; asymptotic for up to three responses.
    MaximinLrt,
}

permstat_core::named!(StochasticOrderVariant, "variant", {
    Splits => "splits",
    Dietz => "dietz",
    Maximin => "maximin",
    MaximinLrt => "maximin-lrt",
});

/// How [`StochasticOrderVariant::Splits`] compares the groups on the two sides of a cut.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum CutStatistic {
    /// The mean above less the mean below.
    #[default]
    Difference,
    /// The most by which the distribution function below exceeds that above.
    Smirnov,
}

permstat_core::named!(CutStatistic, "partial", { Difference => "difference", Smirnov => "smirnov" });

/// Tests whether the responses rise along ordered groups, or fall for `Less` (Basso et al. 2009, chapters 4 and 5).
///
/// Whole observations are permuted. Under `Less` the data are negated, and the statistics refer to the negated data.
///
/// ```
/// use permstat_multivariate::{Grouping, Inference, StochasticOrder, Variables};
///
/// let responses = Variables::from_columns(&[[1.0, 2.0, 3.0, 4.0, 5.0, 6.0], [0.2, 0.1, 0.4, 0.3, 0.9, 0.8]])?;
/// let dose = Grouping::from_labels([0, 0, 10, 10, 20, 20]);
/// let outcome = StochasticOrder::new(&responses, &dose).test(&Inference::exact())?;
/// assert_eq!(outcome.p_value()?.value(), 1.0 / 90.0);
/// # Ok::<(), permstat_multivariate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct StochasticOrder<'a> {
    responses: &'a Variables<'a>,
    groups: &'a Grouping,
    variant: StochasticOrderVariant,
    partial: CutStatistic,
    combine: Combine,
}

impl<'a> StochasticOrder<'a> {
    /// Tests the `groups` in their order.
    pub fn new(responses: &'a Variables<'a>, groups: &'a Grouping) -> Self {
        Self {
            responses,
            groups,
            variant: StochasticOrderVariant::Splits,
            partial: CutStatistic::Difference,
            combine: Combine::Fisher,
        }
    }

    /// Sets the statistic.
    #[must_use]
    pub fn variant(mut self, variant: StochasticOrderVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets the statistic of each cut, for the splits variant.
    #[must_use]
    pub fn partial(mut self, partial: CutStatistic) -> Self {
        self.partial = partial;
        self
    }

    /// Sets the combining function of the splits variant.
    #[must_use]
    pub fn combine(mut self, combine: Combine) -> Self {
        self.combine = combine;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There is one group or an empty one, a maximin variant meets a singular covariance, or the method is beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<()>> {
        check_groups(self.responses, self.groups, 1)?;
        let alternative = Sides::OneSided.alternative(inference)?;
        let sign = alternative.choose(1.0, 1.0, -1.0);
        let values: Vec<f64> = self.responses.to_column_major().iter().map(|value| sign * value).collect();
        let responses = Variables::column_major(values, self.responses.count())?.named(self.responses.names())?;
        let set = ReferenceSet::labels(self.groups.codes());
        let sides = Sides::Oriented(alternative);
        let title = format!("Test of stochastic order of {} by {}", responses.names().join(", "), self.groups.name());
        let claim = format!(
            "the responses {} along {}",
            alternative.choose("", "rise", "fall"),
            self.groups.labels().join(", ")
        );
        let outcome = Outcome::new(title, set.n(), ()).with_claim(claim);
        let normal = |shape: Custom| {
            let verdict = Test::new(&shape, sides).asymptotic(shape.observed(), Normal).run(inference)?;
            Ok(outcome.clone().with_statistic("z", shape.observed()).with_verdict(verdict))
        };
        match self.variant {
            StochasticOrderVariant::Splits => self.splits(outcome, &responses, alternative, inference),
            StochasticOrderVariant::Dietz => {
                let dietz = Dietz::new(&responses, self.groups)?;
                normal(Custom::new(set, |labels| dietz.statistic(labels)).work(dietz.work()))
            }
            StochasticOrderVariant::Maximin => {
                let maximin = Maximin::new(&responses, self.groups)?;
                normal(Custom::new(set, |labels| maximin.linear(labels)).work(maximin.work()))
            }
            StochasticOrderVariant::MaximinLrt => {
                let maximin = Maximin::new(&responses, self.groups)?;
                let shape = Custom::new(set, |labels| maximin.likelihood_ratio(labels)).work(3.0 * maximin.work());
                let limit = maximin.chi_bar_tail(shape.observed())?;
                let test = limit
                    .into_iter()
                    .fold(Test::new(&shape, sides), |test, tail| test.formula(Method::Asymptotic, move |_| Ok(tail)));
                Ok(outcome.with_statistic("chi-bar-square", shape.observed()).with_verdict(test.run(inference)?))
            }
        }
    }

    fn splits(
        &self,
        outcome: Outcome<()>,
        responses: &Variables,
        alternative: Alternative,
        inference: &Inference,
    ) -> Result<Outcome<()>> {
        let set = ReferenceSet::labels(self.groups.codes());
        let groups = 0..self.groups.count();
        let work = (set.n() * if self.partial == CutStatistic::Smirnov { 5 * groups.end } else { 2 }) as f64;
        let arrangements =
            Arrangements::new(&set, responses.count() as f64 * (work + groups.end as f64 * Orbit::WORK), inference)?;
        let over_cuts = |values: &[f64]| {
            let cuts = Cuts::new(values, self.groups, false)?;
            let statistics = PartialsFn::new(groups.end - 1, work, |labels, statistics| match self.partial {
                CutStatistic::Smirnov => cuts.smirnov(labels, statistics),
                CutStatistic::Difference => {
                    let sums = cuts.cumulative_sums(labels);
                    (1..).zip(statistics).for_each(|(cut, statistic)| *statistic = cuts.rise(&sums, &groups, cut));
                }
            });
            let unit = if self.partial == CutStatistic::Smirnov { 1.0 } else { cuts.unit() };
            Ok(Orbit::combined(&Orbit::of_each(&statistics.with_unit(unit), &arrangements)?, self.combine))
        };
        let orbits: Vec<Orbit> = responses.columns().map(|values| over_cuts(&values)).collect::<Result<_>>()?;
        let overall = Orbit::combined_unless_alone(&orbits, self.combine);
        let row = |(name, orbit): (&String, &Orbit)| {
            Row::new(name, ()).with_statistic(orbit.observed()).with_p_value(arrangements.p_value(orbit.hits()))
        };
        outcome
            .with_statistic("T", overall.observed())
            .with_verdict(Verdict::new(arrangements.p_value(overall.hits()), alternative))
            .with_rows(responses.names().iter().zip(&orbits).map(row))
            .with_rows_adjusted(inference, None)
    }
}
