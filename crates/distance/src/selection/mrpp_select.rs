//! The importance and the selection of variables by MRPP: the settings, and the report.

use permstat_core::{Cost, Error, Grouping, ReferenceSet, Result, Variables, check};
use permstat_null::{Alternative, Arrangements, Inference, Method, Outcome, Row, Sides, Verdict, record};

use super::backward::{self, Stop};
use super::importance;
use super::points::Points;
use crate::GroupWeights;
use crate::distances::{centered, standardized};

const DEFAULT_ALPHA: f64 = 0.05;

/// What an [`MrppSelect`] does.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum MrppSelectVariant {
    /// Deletes the least important variable, again and again. It has no p-value, which the selection would spoil.
    #[default]
    Backward,
    /// Measures the importance of each variable once.
    Importance,
    /// Standardizes the variables, selects backward, and repeats the selection for every arrangement. Without a fixed
    /// number to [keep](MrppSelect::keep) the test is somewhat liberal.
    Test,
}

permstat_core::named!(MrppSelectVariant, "variant", {
    Backward => "backward",
    Importance => "importance",
    Test => "test",
});

record! {
    /// The other values of an [`MrppSelect`].
    pub struct MrppSelectDetails {
        /// The iterations of the selection, which are one more than the deletions.
        pub iterations: Option<usize>,
        /// The number of variables that are kept.
        pub selected: Option<usize>,
        /// Why it stopped: `size`, `all-negative` or `deleted-significant`.
        pub stop: Option<&'static str> = &["size", "all-negative", "deleted-significant"],
        /// The MRPP p-value of the deleted variables, if there are any.
        pub p_deleted: Option<f64>,
        /// The bandwidth of the smoothed p-value behind `iota`.
        pub bandwidth: Option<f64>,
    }
}

record! {
    /// The other values of one variable of an [`MrppSelect`]: the first four of a selection, the rest of importance.
    #[derive(Default)]
    pub struct MrppSelectRow {
        /// Whether it is kept.
        pub selected: Option<bool>,
        /// The iteration, from 1, that deleted it.
        pub deleted_at: Option<usize>,
        /// Its mean rank over all iterations.
        pub mean_rank: Option<f64>,
        /// The share of the iterations in which its τ was negative.
        pub negative_share: Option<f64>,
        /// The midrank of its τ, 1 for the most important.
        pub rank: Option<f64>,
        /// The p-value with it, less that without it.
        pub drop_one: Option<f64>,
        /// The p-value with it counted twice, less that with it once.
        pub add_one: Option<f64>,
        /// The derivative of the smoothed p-value by its weight.
        pub iota: Option<f64>,
    }
}

/// The importance and selection of variables by MRPP on Euclidean distances (Peng, Qu & Nettleton 2019).
///
/// A row's statistic τ is the derivative of δ − μ by that variable's weight in the squared distance, so a negative τ
/// means that the variable helps to part the groups. One set of arrangements, all or sampled, serves the whole run.
///
/// ```
/// use permstat_distance::{Grouping, Inference, MrppSelect, Variables};
///
/// let variables = Variables::from_columns(&[[1.0, 2.0, 1.5, 6.0, 7.0, 6.5], [3.0, 1.0, 5.0, 2.9, 1.2, 5.1]])?;
/// let outcome = MrppSelect::new(&variables, &Grouping::from_sizes(&[3, 3])).test(&Inference::default())?;
/// assert_eq!(outcome.row("v1")?.details().selected, Some(true));
/// assert_eq!(outcome.row("v2")?.details().deleted_at, Some(1));
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MrppSelect<'a> {
    variables: &'a Variables<'a>,
    groups: &'a Grouping,
    variant: MrppSelectVariant,
    weights: GroupWeights,
    keep: Option<usize>,
    alpha: Option<f64>,
    bandwidth: Option<f64>,
}

type Selected = Outcome<MrppSelectDetails, MrppSelectRow>;

impl<'a> MrppSelect<'a> {
    /// Looks for the `variables` in which the `groups` differ.
    pub fn new(variables: &'a Variables<'a>, groups: &'a Grouping) -> Self {
        let (variant, weights) = Default::default();
        Self { variables, groups, variant, weights, keep: None, alpha: None, bandwidth: None }
    }

    /// Sets what is done.
    #[must_use]
    pub fn variant(mut self, variant: MrppSelectVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets the weights of the groups.
    #[must_use]
    pub fn group_weights(mut self, weights: GroupWeights) -> Self {
        self.weights = weights;
        self
    }

    /// Stops the selection at this many variables. Otherwise it stops once all τ are negative, or before the deleted
    /// variables become significant.
    #[must_use]
    pub fn keep(mut self, count: usize) -> Self {
        self.keep = Some(count);
        self
    }

    /// Sets the level at which the deleted variables are significant, 0.05 by default.
    #[must_use]
    pub fn alpha(mut self, alpha: f64) -> Self {
        self.alpha = Some(alpha);
        self
    }

    /// Sets the bandwidth for `iota`. The default brings `iota` closest to the mean of `drop_one` and `add_one`.
    #[must_use]
    pub fn bandwidth(mut self, bandwidth: f64) -> Self {
        self.bandwidth = Some(bandwidth);
        self
    }

    /// Runs it.
    ///
    /// # Errors
    /// There are fewer than two groups, or one has fewer than two members; a setting does not go with the variant;
    /// or the method is not offered or beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MrppSelectDetails, MrppSelectRow>> {
        self.check()?;
        Sides::Lower.alternative(inference)?;
        // Which variables are tested next depends on the p-values so far.
        inference.check_whole()?;
        let (mut columns, mut unit) = centered(self.variables)?;
        if self.variant == MrppSelectVariant::Test {
            (columns, unit) = (columns.iter().map(|column| standardized(column)).collect(), 1.0);
        }
        let points = Points::new(&columns, self.weights.per_pair(self.groups.sizes()));
        let pairs = (self.groups.n() as f64).powi(2) / 2.0;
        let count = columns.len() as f64;
        let passes = if self.variant == MrppSelectVariant::Importance { 1.0 } else { count };
        let selecting = pairs * passes * (10.0 + count / 2.0);
        inference.settings().limits.admit("selecting among the variables", Cost::new(selecting, 32.0 * pairs))?;
        let within = pairs / self.groups.count() as f64;
        let work = match self.variant {
            MrppSelectVariant::Importance => 500.0 + count * (20.0 + within),
            MrppSelectVariant::Backward => count * (50.0 + 0.3 * within),
            MrppSelectVariant::Test => selecting,
        };
        // The rule for stopping needs p-values even where none is to be reported.
        let is_tested = inference.settings().method != Method::None;
        let counting = if is_tested { inference.clone() } else { inference.clone().method(Method::Auto) };
        let set = ReferenceSet::labels(self.groups.codes());
        let arrangements = Arrangements::new(&set, work, &counting)?;
        let outcome = match self.variant {
            MrppSelectVariant::Importance => self.importance(&points, unit, is_tested.then_some(&arrangements))?,
            _ => self.selection(&points, unit, &arrangements, inference)?,
        };
        outcome.with_rows_adjusted(inference, None)
    }

    fn check(&self) -> Result<()> {
        let is_importance = self.variant == MrppSelectVariant::Importance;
        let conflicts = [
            (self.keep.is_some() && is_importance, "keep", "applies only to a selection"),
            (self.keep == Some(0), "keep", "must be at least 1"),
            (
                self.alpha.is_some() && (is_importance || self.keep.is_some()),
                "alpha",
                "applies only to a selection without keep",
            ),
            (self.bandwidth.is_some() && !is_importance, "bandwidth", "applies only to the variant importance"),
        ];
        if let Some((_, setting, reason)) = conflicts.into_iter().find(|conflict| conflict.0) {
            return Err(Error::setting(setting, reason));
        }
        check::level("alpha", self.alpha.unwrap_or(DEFAULT_ALPHA))?;
        check::positive("bandwidth", self.bandwidth.unwrap_or(1.0))?;
        self.groups.check(self.variables.n(), 2)?;
        check::at_least(2, "groups", self.groups.count())
    }

    fn outcome(&self, what: &str, delta: f64, details: MrppSelectDetails) -> Outcome<MrppSelectDetails> {
        let title = format!("MRPP {what} of {} variables by {}", self.variables.count(), self.groups.name());
        Outcome::new(title, self.groups.n(), details).with_statistic("delta", delta)
    }

    fn importance(&self, points: &Points, unit: f64, arrangements: Option<&Arrangements>) -> Result<Selected> {
        let slopes = points.slopes(self.groups.codes());
        let bandwidth = self.bandwidth.map(|bandwidth| bandwidth / unit);
        let found =
            arrangements.map(|arrangements| importance::measure(points, arrangements, bandwidth)).transpose()?;
        let rows = self.variables.names().iter().zip(slopes.ranks()?).enumerate().map(|(at, (name, rank))| {
            let own = found.as_ref().map(|found| &found.variables[at]);
            let details = MrppSelectRow {
                rank: Some(rank),
                drop_one: own.map(|own| own.drop_one),
                add_one: own.map(|own| own.add_one),
                iota: own.and_then(|own| own.iota),
                ..Default::default()
            };
            Row::new(name, details)
                .with_statistic(slopes.tau[at] * unit)
                .with_p_value(own.map(|own| own.p_value.clone()))
        });
        let bandwidth = self.bandwidth.or_else(|| Some(found.as_ref()?.bandwidth? * unit));
        let details = MrppSelectDetails { iterations: None, selected: None, stop: None, p_deleted: None, bandwidth };
        let outcome = self.outcome("importance", slopes.delta * unit, details).with_rows(rows);
        Ok(match found {
            Some(found) => outcome
                .with_claim("the groups differ")
                .with_verdict(Verdict::new(found.p_value, Alternative::Less).with_sides(Sides::Lower)),
            None => outcome,
        })
    }

    fn selection(
        &self,
        points: &Points,
        unit: f64,
        arrangements: &Arrangements,
        inference: &Inference,
    ) -> Result<Selected> {
        if inference.settings().adjust.is_some() {
            return Err(Error::setting("adjust", "applies only to the variant importance"));
        }
        let stop = self.keep.map_or(Stop::Level(self.alpha.unwrap_or(DEFAULT_ALPHA)), Stop::Size);
        let found = backward::select(points, self.groups, stop, arrangements, &inference.counting())?;
        let kept = found.variables.iter().filter(|history| history.deleted_at.is_none()).count();
        let rows = self.variables.names().iter().zip(&found.variables).map(|(name, history)| {
            let details = MrppSelectRow {
                selected: Some(history.deleted_at.is_none()),
                deleted_at: history.deleted_at,
                mean_rank: Some(history.rank_sum / found.iterations as f64),
                negative_share: Some(history.negatives as f64 / found.iterations as f64),
                ..Default::default()
            };
            Row::new(name, details).with_statistic(history.tau * unit)
        });
        let details = MrppSelectDetails {
            iterations: Some(found.iterations),
            selected: Some(kept),
            stop: Some(found.reason),
            p_deleted: found.p_deleted,
            bandwidth: None,
        };
        let outcome = self.outcome("selection", found.delta * unit, details).with_rows(rows);
        if self.variant == MrppSelectVariant::Test && inference.settings().method != Method::None {
            let verdict =
                Verdict::new(backward::test(points, kept, arrangements)?, Alternative::Less).with_sides(Sides::Lower);
            return Ok(outcome.with_claim("the groups differ in some of the variables").with_verdict(verdict));
        }
        let reason = "that of MRPP is not valid after a selection; use the variant test";
        let outcome = outcome.with_verdict(Verdict::without_p_value(arrangements.method(), Alternative::Less, reason));
        Ok(match arrangements.resampling() {
            Some(resampling) => outcome.with_resampling(resampling),
            None => outcome,
        })
    }
}
