//! The analysis of variance by synchronized permutations: its settings, and a row for each term.

use permstat_core::check;
use permstat_moments::{FisherF, Law};
use permstat_null::{Orbit, PValue, Row, Sides, Verdict, caution, record};

use super::cells::{Cells, Term};
use super::exchanges::Exchanges;
use super::pairs;
use crate::{Alternative, Combine, Error, Grouping, Inference, Method, Outcome, Result, Variables};

/// Which units a [`SynchronizedAnova`] exchanges between the levels of a factor.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum SynchronizedAnovaVariant {
    /// Replicate k of a level, across all levels of the other factor, moves as one. This is exact whatever the other
    /// effects are.
    #[default]
    Joint,
    /// The same positions are exchanged in every pair of cells. With more than two levels it rejects too often.
    Constrained,
    /// The same number of units is exchanged in every pair of cells. It rejects too often.
    Unconstrained,
}

permstat_core::named!(SynchronizedAnovaVariant, "variant", {
    Joint => "joint",
    Constrained => "constrained",
    Unconstrained => "unconstrained",
});

record! {
    /// The other values for one term of a [`SynchronizedAnova`].
    #[derive(Default)]
    pub struct SynchronizedAnovaRow {
        /// For the interaction, the p-value from the exchanges of the second factor.
        pub p_second: Option<f64>,
        /// For the interaction, the p-value from adding both factors' permuted statistics. It is too small.
        pub p_summed: Option<f64>,
        /// The classical F, under the asymptotic method.
        pub f: Option<f64>,
    }
}

pub(super) type TermRow = Row<SynchronizedAnovaRow>;

/// Tests each main effect and the interaction of a balanced design apart from the others (Basso et al. 2009, chapter 6).
///
/// With D the differences of the cell sums between two levels of a factor, the main effect's statistic is the sum over
/// pairs of levels of (ΣD)², and the interaction's that of the squared differences among the D. Units are exchanged in
/// step across the other factor, which cancels its effect. Several responses are combined within each term.
///
/// Replicate k of a cell is its k-th observation, so the rows must not be sorted by the response. Methods: exact,
/// resample, and for one response the classical F tests as asymptotic.
///
/// ```
/// use permstat_multivariate::{Grouping, Inference, SynchronizedAnova, Variables};
///
/// let y = Variables::single(&[1.1, 0.9, 1.4, 2.0, 2.6, 2.2, 5.3, 4.8, 5.1, 6.2, 6.0, 6.9])?;
/// let feed = Grouping::from_sizes(&[6, 6]).named("feed");
/// let breed = Grouping::from_labels([1, 1, 1, 2, 2, 2, 1, 1, 1, 2, 2, 2]).named("breed");
/// let outcome = SynchronizedAnova::two_way(&y, &feed, &breed).test(&Inference::exact())?;
/// assert_eq!(outcome.row("feed")?.p_value()?.value(), 0.1);
/// # Ok::<(), permstat_multivariate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SynchronizedAnova<'a> {
    responses: &'a Variables<'a>,
    factors: Vec<&'a Grouping>,
    variant: SynchronizedAnovaVariant,
    combine: Combine,
    pairs: Option<&'a str>,
}

impl<'a> SynchronizedAnova<'a> {
    /// For one `factor`.
    pub fn new(responses: &'a Variables<'a>, factor: &'a Grouping) -> Self {
        Self {
            responses,
            factors: vec![factor],
            variant: SynchronizedAnovaVariant::Joint,
            combine: Combine::Fisher,
            pairs: None,
        }
    }

    /// For two crossed factors.
    pub fn two_way(responses: &'a Variables<'a>, first: &'a Grouping, second: &'a Grouping) -> Self {
        Self { factors: vec![first, second], ..Self::new(responses, first) }
    }

    /// Sets the reference set.
    #[must_use]
    pub fn variant(mut self, variant: SynchronizedAnovaVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets how several responses are combined.
    #[must_use]
    pub fn combine(mut self, combine: Combine) -> Self {
        self.combine = combine;
        self
    }

    /// Adds a row `factor: B vs A` for each pair of levels of the factor with this name. They have intervals if
    /// [`Inference::confidence`] is set, and [`Inference::adjust`] applies to them.
    #[must_use]
    pub fn pairs(mut self, factor: &'a str) -> Self {
        self.pairs = Some(factor);
        self
    }

    /// Runs the tests.
    ///
    /// # Errors
    /// A cell has another size than the first or under two units, or the method is beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<(), SynchronizedAnovaRow>> {
        Sides::Upper.alternative(inference)?;
        let by_factor = self.cells()?;
        let mut labels: Vec<String> = self.factors.iter().map(|factor| factor.name().to_owned()).collect();
        if let [first, second] = &labels[..] {
            labels.push(format!("{first}:{second}"));
        }
        let is_classical = inference.settings().method == Method::Asymptotic;
        let mut rows = if is_classical {
            classical_rows(&labels, &by_factor[0])?
        } else {
            self.permuted_rows(&labels, &by_factor, inference)?
        };
        let statistic = rows[0].statistic()?;
        let p_value = rows[0].p_value()?.clone();
        if let Some(name) = self.pairs {
            let at = self.factors.iter().position(|factor| factor.name() == name);
            let at = at.ok_or_else(|| Error::setting("pairs", format!("'{name}' is not one of the factors")))?;
            rows.extend(pairs::rows(self.factors[at], &by_factor[at], self.variant, inference)?);
        }

        let is_liberal = match self.variant {
            SynchronizedAnovaVariant::Joint => false,
            SynchronizedAnovaVariant::Constrained => self.factors.iter().any(|factor| factor.count() > 2),
            SynchronizedAnovaVariant::Unconstrained => true,
        };
        let has_summed = rows.iter().any(|row| row.details().p_summed.is_some());
        let outcome = Outcome::new(
            format!("Synchronized ANOVA of {}", self.responses.names().join(", ")),
            self.responses.n(),
            (),
        )
        .with_warning(
            (is_liberal && !is_classical)
                .then_some("this variant rejects up to twice as often as its level says; joint is exact"),
        )
        .with_warning(caution::broken_sums_in_any(self.responses, p_value.method()))
        .with_warning(has_summed.then_some("p_summed rejects up to three times as often as its level says"));
        let outcome = if labels.len() == 1 {
            outcome
                .with_statistic("T", statistic)
                .with_verdict(Verdict::new(p_value, Alternative::Greater).with_sides(Sides::Upper))
        } else {
            outcome.with_verdict(Verdict::without_p_value(
                p_value.method(),
                Alternative::Greater,
                "each term has its own",
            ))
        };
        Ok(outcome.with_claim("the term has an effect").with_rows(rows))
    }

    /// For each factor, each response's cells with that factor as the one whose levels are exchanged.
    fn cells(&self) -> Result<Vec<Vec<Cells>>> {
        let by_factor = |(at, factor): (usize, &&Grouping)| {
            factor.check(self.responses.n(), 2)?;
            check::at_least(2, &format!("levels of {}", factor.name()), factor.count())?;
            let crossed =
                self.factors.get(1 - at).map_or_else(|| Ok((*factor).clone()), |other| factor.crossed(other))?;
            self.responses.columns().map(|values| Cells::new(&values, &crossed, factor.count())).collect()
        };
        self.factors.iter().enumerate().map(by_factor).collect()
    }

    fn permuted_rows(
        &self,
        labels: &[String],
        by_factor: &[Vec<Cells>],
        inference: &Inference,
    ) -> Result<Vec<TermRow>> {
        let term = |(label, (statistic, p_value)): (&String, (f64, PValue)), details| {
            Row::new(label, details).with_statistic(statistic).with_p_value(p_value)
        };
        let work = by_factor.iter().flatten().map(Cells::work).sum();
        let mut exchanges = Vec::new();
        for (at, cells) in by_factor.iter().enumerate() {
            // The summed interaction test needs the same positions for both factors, or else independent draws.
            let is_apart = at == 1 && self.variant == SynchronizedAnovaVariant::Unconstrained;
            exchanges.push(Exchanges::new(cells, self.variant, self.combine, is_apart, work, inference)?);
        }
        let mut rows: Vec<TermRow> = labels
            .iter()
            .zip(exchanges.iter().map(|exchanges| exchanges.main.clone()))
            .map(|main| term(main, Default::default()))
            .collect();
        if let [first, second] = &exchanges[..] {
            let is_comparable = match self.variant {
                SynchronizedAnovaVariant::Joint => false,
                SynchronizedAnovaVariant::Constrained => true,
                SynchronizedAnovaVariant::Unconstrained => first.is_sampled() && second.is_sampled(),
            };
            let summed = || {
                let sums: Vec<Orbit> = first
                    .interactions
                    .iter()
                    .zip(&second.interactions)
                    .map(|(a, b)| Orbit::combined([a, b], Combine::Sum))
                    .collect();
                let orbit = Orbit::combined_unless_alone(&sums, self.combine);
                orbit.hits() as f64 / orbit.values().len() as f64
            };
            let details = SynchronizedAnovaRow {
                p_second: Some(second.interaction.1.value()),
                p_summed: is_comparable.then(summed),
                f: None,
            };
            rows.push(term((&labels[2], first.interaction.clone()), details));
        }
        Ok(rows)
    }
}

fn classical_rows(labels: &[String], responses: &[Cells]) -> Result<Vec<TermRow>> {
    let [cells] = responses else {
        return Err(Error::setting("method", "asymptotic takes one response"));
    };
    let (terms, (residual, df2)) = cells.analysis_of_variance();
    let row = |(label, (statistic, squares, df1)): (&String, Term)| {
        let f = if squares > 0.0 { squares / df1 / (residual / df2) } else { 0.0 };
        let p_value = PValue::new(FisherF::new(df1, df2)?.upper_tail(f), Method::Asymptotic);
        Ok(Row::new(label, SynchronizedAnovaRow { f: Some(f), ..Default::default() })
            .with_statistic(statistic)
            .with_p_value(p_value))
    };
    labels.iter().zip(terms).map(row).collect()
}
