//! Pairwise permutation tests of means.

use permstat_core::{Error, Grouping, Groups, Result, Scaled};
use permstat_null::caution::{self, Compared};
use permstat_null::{Figure, Inference, Linear, Method, Outcome, Row, Sides, Test, Verdict};

use super::{closed, pairs, shaffer};
use crate::layout::title;

/// What is permuted for a pair in an [`AnovaPosthoc`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum AnovaPosthocVariant {
    /// The pair's own values.
    #[default]
    Separate,
    /// All values, which is valid only if all the groups are alike.
    Pooled,
}

permstat_core::named!(AnovaPosthocVariant, "variant", { Separate => "separate", Pooled => "pooled" });

/// An adjustment that uses the structure of the pairs. The usual ones are set in the [`Inference`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PairAdjustment {
    /// For all pairs: Holm's, counting only the pairs that can still be alike together (Shaffer 1986).
    Shaffer,
    /// For a control: closed testing by the largest z, over at most 12 treatments.
    Closed,
}

permstat_core::named!(PairAdjustment, "adjust", { Shaffer => "shaffer", Closed => "closed" });

/// Compares the means of all pairs of groups, or of each with a control, by permutation.
///
/// A row has the mean of its later group less that of its earlier one, and the p-value of that difference. The methods
/// are exact and resample; `auto` chooses for each pair, and approximates a far tail or a large sample.
///
/// ```
/// use permstat_groups::{AnovaPosthoc, Groups, Inference, PairAdjustment};
///
/// let groups = Groups::from_labelled([("a", [1.0, 2.0, 3.0]), ("b", [2.0, 4.0, 6.0]), ("c", [7.0, 8.0, 9.0])])?;
/// let outcome = AnovaPosthoc::new(&groups).adjust(PairAdjustment::Shaffer).test(&Inference::default())?;
/// assert_eq!(outcome.row("c vs a")?.p_value()?.to_string(), "0.1000 (exact, 1/10)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct AnovaPosthoc<'a> {
    groups: &'a Groups<'a>,
    control: Option<&'a str>,
    variant: AnovaPosthocVariant,
    adjustment: Option<PairAdjustment>,
}

impl<'a> AnovaPosthoc<'a> {
    /// The comparisons of all pairs of `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, control: None, variant: AnovaPosthocVariant::default(), adjustment: None }
    }

    /// Compares each group with this one only.
    #[must_use]
    pub fn control(mut self, label: &'a str) -> Self {
        self.control = Some(label);
        self
    }

    /// Sets what is permuted.
    #[must_use]
    pub fn variant(mut self, variant: AnovaPosthocVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Adjusts the p-values in this way, in place of any that the inference names.
    #[must_use]
    pub fn adjust(mut self, adjustment: PairAdjustment) -> Self {
        self.adjustment = Some(adjustment);
        self
    }

    /// Runs the comparisons.
    ///
    /// # Errors
    /// There are fewer than two groups, the control is unknown or does not go with the adjustment, or the inference
    /// cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<()>> {
        let groups = self.groups;
        inference.method_among(&[Method::Exact, Method::Resample, Method::None])?;
        let family = pairs::family(groups, self.control, Sides::Both, inference)?;
        match (self.adjustment, self.control) {
            (Some(PairAdjustment::Shaffer), Some(_)) => Err(Error::setting("adjust", "shaffer is for all pairs")),
            (Some(PairAdjustment::Closed), None) => Err(Error::setting("adjust", "closed needs a control")),
            _ => Ok(()),
        }?;
        let scaled = Scaled::shifted(groups.values())?;
        let members = groups.grouping().members();
        let sums = groups.grouping().sums(scaled.integers());
        let each = inference.clone().one_of(family.pairs().len());
        let row = |&(u, v): &(usize, usize)| {
            let [m, n] = [u, v].map(|group| groups.sizes()[group] as i128);
            let difference = scaled.unscale(i128::from(sums[v]) * m - i128::from(sums[u]) * n) / (m * n) as f64;
            let verdict = Test::new(&self.shape(&scaled, [&members[u], &members[v]])?, Sides::Both).run(&each)?;
            Ok(pairs::row(groups, (u, v), ())
                .with_statistic(difference)
                .with_estimate(difference)
                .with_verdict(verdict))
        };
        let rows: Vec<Row> = family.pairs().iter().map(row).collect::<Result<_>>()?;
        let tested = || rows.iter().filter_map(|row| row.p_value().ok());
        let inexact = tested().map(|p_value| p_value.method()).find(|&method| method != Method::Exact);
        let method = inexact.unwrap_or(if tested().next().is_some() { Method::Exact } else { Method::None });
        let adjusted = match self.adjustment.filter(|_| method != Method::None) {
            Some(PairAdjustment::Shaffer) => {
                Some(("shaffer", shaffer::adjust(groups.count(), &tested().map(|p| p.value()).collect::<Vec<_>>())))
            }
            Some(PairAdjustment::Closed) => Some(("closed", closed::adjust(groups, &family, inference)?)),
            None => None,
        };
        let is_pooled = self.variant == AnovaPosthocVariant::Pooled;
        let outcome = Outcome::new(title("Pairwise permutation tests", groups), groups.n(), ())
            .with_claim(pairs::claim(groups, &family))
            .with_figure(Figure::Intervals)
            .with_warning(caution::unequal_spreads(groups, None, Compared::Means))
            .with_warning(caution::broken_sums(groups.name(), groups.values(), method))
            .with_warning(is_pooled.then_some("pooled p-values are valid only if all the groups are alike"))
            .with_verdict(Verdict::without_p_value(method, family.alternative(), "each row has its own"));
        match adjusted {
            Some((name, adjusted)) => {
                let rows = rows.into_iter().zip(adjusted).map(|(row, adjusted)| row.with_p_adjusted(adjusted));
                Ok(outcome.with_rows(rows).with_adjustment_named(name))
            }
            None => outcome.with_rows(rows).with_rows_adjusted(inference, None),
        }
    }

    /// The later mean less the earlier, as a linear statistic.
    fn shape(&self, all: &Scaled, [earlier, later]: [&[usize]; 2]) -> Result<Linear> {
        if self.variant == AnovaPosthocVariant::Pooled {
            let mut weights = vec![0; self.groups.n()];
            earlier.iter().for_each(|&observation| weights[observation] = -(later.len() as i64));
            later.iter().for_each(|&observation| weights[observation] = earlier.len() as i64);
            return Linear::new(&Scaled::from_integers(weights), all);
        }
        let values: Vec<f64> = later.iter().chain(earlier).map(|&at| self.groups.values()[at]).collect();
        Linear::two_sample(&Scaled::shifted(&values)?, &Grouping::from_sizes(&[later.len(), earlier.len()]))
    }
}
