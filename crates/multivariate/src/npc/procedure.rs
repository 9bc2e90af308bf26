//! The settings of a nonparametric combination, and the steps from them to its outcome.

use permstat_core::{ReferenceSet, check, decimal};
use permstat_moments::{Law, StudentT};
use permstat_null::{Combination, Combined, Partials, Row, Sides, Verdict, record};
use permstat_null::{UnevenBlocks, caution};

use super::bootstrap::BootstrapZ;
use super::domains::Domains;
use super::max_score::MaxScores;
use super::mean_tests::MeanTests;
use super::partial::Partial;
use super::statistics::Statistics;
use crate::scatter::check_groups;
use crate::{Alternative, Combine, Error, Familywise, Grouping, Inference, Method, Outcome, Result, Variables};

record! {
    /// The other values of an [`Npc`] test.
    pub struct NpcDetails {
        /// The name of the combining function.
        pub combine: &'static str = Combine::NAMES,
        /// The size of the reference set.
        pub arrangements: f64,
    }
}

/// Nonparametric combination (Pesarin & Salmaso 2010): do the groups differ in any response, and in which?
///
/// Each response has a [`Partial`] statistic, which is a row of the result. Whole observations are permuted, or change
/// sign, so the responses may depend on each other in any way. The statistics are joined by a [`Combine`] function,
/// whose upper tail is the p-value; `Greater` means that the first group is larger. A constant response has the
/// statistic 0. Methods: exact, resample, and the bootstrap, which needs two groups, [`Partial::Z`] and a
/// combination of the statistics themselves, and is liberal in small samples.
///
/// With [`Combine::Max`] and [`Familywise::MaxT`], memory does not grow with the number of resamples.
/// See the [crate's example](crate).
#[derive(Debug, Clone)]
pub struct Npc<'a> {
    responses: &'a Variables<'a>,
    design: Design<'a>,
    blocks: Option<&'a Grouping>,
    mu: f64,
    partial: Partial,
    combine: Combine,
    familywise: Option<Familywise>,
    mid_p: bool,
    domains: Option<&'a Grouping>,
    consonant: bool,
    margins: &'a [f64],
}

#[derive(Debug, Clone, Copy)]
enum Design<'a> {
    Groups(&'a Grouping),
    /// The first of each pair, if there are pairs.
    Signs(Option<&'a Variables<'a>>),
}

impl<'a> Npc<'a> {
    /// Compares the `groups`.
    pub fn new(responses: &'a Variables<'a>, groups: &'a Grouping) -> Self {
        Self { design: Design::Groups(groups), ..Self::one_sample(responses) }
    }

    /// Tests whether the responses are symmetric about [`mu`](Self::mu).
    pub fn one_sample(responses: &'a Variables<'a>) -> Self {
        Self {
            responses,
            design: Design::Signs(None),
            blocks: None,
            mu: 0.0,
            partial: Partial::T,
            combine: Combine::Fisher,
            familywise: None,
            mid_p: false,
            domains: None,
            consonant: false,
            margins: &[],
        }
    }

    /// Tests the differences `x` minus `y` likewise.
    pub fn paired(x: &'a Variables<'a>, y: &'a Variables<'a>) -> Self {
        Self { design: Design::Signs(Some(x)), ..Self::one_sample(y) }
    }

    /// Subtracts the blocks' means, and permutes the groups within the blocks. Where the groups are spread unevenly
    /// over the blocks, the difference, t and F are those of least squares, for the groups after the blocks.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.blocks = Some(blocks);
        self
    }

    /// Sets the null centre of one sample or of paired differences, 0 by default.
    #[must_use]
    pub fn mu(mut self, mu: f64) -> Self {
        self.mu = mu;
        self
    }

    /// Sets the statistic of each response.
    #[must_use]
    pub fn partial(mut self, partial: Partial) -> Self {
        self.partial = partial;
        self
    }

    /// Sets the combining function.
    #[must_use]
    pub fn combine(mut self, combine: Combine) -> Self {
        self.combine = combine;
        self
    }

    /// Adjusts the rows by their joint permutation distribution, in place of [`Inference::adjust`].
    #[must_use]
    pub fn familywise(mut self, familywise: Familywise) -> Self {
        self.familywise = Some(familywise);
        self
    }

    /// Counts ties as halves in every p-value.
    #[must_use]
    pub fn mid_p(mut self, wanted: bool) -> Self {
        self.mid_p = wanted;
        self
    }

    /// Gives each response a domain. A domain's statistic is the mean of its responses', and the rows are the domains.
    #[must_use]
    pub fn domains(mut self, domains: &'a Grouping) -> Self {
        self.domains = Some(domains);
        self
    }

    /// Rejects only together with some partial test at the level 1 − confidence.
    #[must_use]
    pub fn consonant(mut self, wanted: bool) -> Self {
        self.consonant = wanted;
        self
    }

    /// Rejects only if no response is worse by its margin, in a t test at the level 1 − confidence. Give one margin or
    /// one per response. It needs two groups, [`Partial::T`] and a one-sided alternative.
    #[must_use]
    pub fn margin(mut self, margins: &'a [f64]) -> Self {
        self.margins = margins;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The data do not fit the design, the settings do not go together, or the method is beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<NpcDetails>> {
        let set = self.reference_set()?;
        let alternative = self.sides().alternative(inference)?;
        let means = self.mean_tests(alternative, inference)?;
        let floors = self.floors(&means, alternative, inference)?;
        let statistics = self.statistics(means, alternative, inference)?;
        let domains = self.domains.map(|domains| Domains::new(statistics.partials(), domains)).transpose()?;

        let (partials, rows): (&dyn Partials, _) = match &domains {
            Some(domains) => (domains, labelled(domains.labels(), domains.means(&statistics.oriented(&set)))),
            None => (statistics.partials(), labelled(self.responses.names(), statistics.signed(&set))),
        };
        let combination = self.combination(partials, floors, inference)?;
        let outcome = self.untested(&set);
        if inference.settings().method == Method::None {
            return Ok(outcome.with_rows(rows));
        }
        let combined = statistics.test(&combination, &set, inference)?;
        self.tested(outcome, rows, combined, alternative, inference)
    }

    /// Three or more groups are compared by F, which has no direction.
    fn sides(&self) -> Sides {
        match self.design {
            Design::Groups(groups) if groups.count() > 2 => Sides::Upper,
            _ => Sides::Both,
        }
    }

    fn statistics(&self, means: MeanTests, alternative: Alternative, inference: &Inference) -> Result<Statistics> {
        if inference.settings().method == Method::Bootstrap {
            Ok(Statistics::Bootstrap(self.bootstrap(&means, alternative)?, means))
        } else if self.partial == Partial::MaxScore {
            Ok(Statistics::MaxScores(self.max_scores(alternative)?))
        } else {
            Ok(Statistics::Means(means))
        }
    }

    fn combination<'p>(
        &self,
        partials: &'p dyn Partials,
        floors: Vec<f64>,
        inference: &Inference,
    ) -> Result<Combination<'p>> {
        let alpha = 1.0 - inference.confidence_level()?;
        Ok(Combination::new(partials)
            .combine(self.combine)
            .familywise(self.familywise)
            .mid_p(self.mid_p)
            .consonant(self.consonant.then_some(alpha))
            .floors(floors))
    }

    /// What is reported whether or not p-values are wanted: the title, the details and the warnings.
    fn untested(&self, set: &ReferenceSet) -> Outcome<NpcDetails> {
        let title = format!("Nonparametric combination of {} responses", self.responses.count());
        let details = NpcDetails { combine: self.combine.name(), arrangements: set.size() };
        let outcome = Outcome::new(title, set.n(), details);
        match self.design {
            Design::Groups(groups) => outcome
                .with_warning(caution::confounded(groups, self.blocks))
                .with_warning(caution::unequal_spreads_in_any(self.responses, groups, self.blocks)),
            Design::Signs(_) => outcome,
        }
    }

    /// Adds the `combined` test to the `outcome`, and the `rows` with their own p-values.
    fn tested(
        &self,
        outcome: Outcome<NpcDetails>,
        rows: Vec<Row>,
        combined: Combined,
        alternative: Alternative,
        inference: &Inference,
    ) -> Result<Outcome<NpcDetails>> {
        let Combined { statistic, p_value, partial_p_values, adjusted, .. } = combined;
        let outcome = outcome.with_warning(caution::broken_sums_in_any(self.responses, p_value.method()));
        let rows = rows.into_iter().zip(partial_p_values).enumerate().map(|(at, (row, p_value))| {
            row.with_p_value(p_value).with_p_adjusted(adjusted.as_ref().map(|adjusted| adjusted[at]))
        });
        let outcome = outcome
            .with_statistic("T", statistic)
            .with_claim(self.claim(alternative))
            .with_verdict(Verdict::new(p_value, alternative).with_sides(self.sides()))
            .with_rows(rows);
        match self.familywise {
            Some(familywise) => Ok(outcome.with_adjustment_named(familywise.name())),
            None => outcome.with_rows_adjusted(inference, None),
        }
    }

    fn reference_set(&self) -> Result<ReferenceSet> {
        check::number("mu", self.mu)?;
        match (self.design, self.blocks) {
            (Design::Signs(_), Some(_)) => Err(Error::setting("block", "needs groups to permute")),
            (Design::Groups(_), _) if self.mu != 0.0 => Err(Error::setting("mu", "applies to one sample or to pairs")),
            (Design::Signs(_), None) => Ok(ReferenceSet::sign_flips(self.responses.n())),
            (Design::Groups(groups), blocks) => {
                check_groups(self.responses, groups, 1)?;
                blocks.into_iter().try_fold(ReferenceSet::labels(groups.codes()), ReferenceSet::within)
            }
        }
    }

    fn mean_tests(&self, alternative: Alternative, inference: &Inference) -> Result<MeanTests> {
        let y = self.responses;
        let mu = self.mu;
        let differences: Vec<f64> = match self.design {
            Design::Groups(groups) => {
                let limits = &inference.settings().limits;
                let uneven = self.blocks.map(|blocks| UnevenBlocks::new(groups, blocks, limits)).transpose()?.flatten();
                return MeanTests::of_groups(y, groups, self.blocks, uneven, self.partial, alternative);
            }
            Design::Signs(None) => y.to_column_major().iter().map(|&y| decimal::difference(y, mu)).collect(),
            Design::Signs(Some(x)) => {
                check::exactly(y.count(), "variables in x, as in y,", x.count())?;
                check::same_length(("x", x.n()), ("y", y.n()))?;
                x.to_column_major()
                    .iter()
                    .zip(y.to_column_major().iter())
                    .map(|(&x, &y)| decimal::sum(&[x, -y, -mu]))
                    .collect()
            }
        };
        MeanTests::of_signs(&Variables::column_major(differences, y.count())?, self.partial, alternative)
    }

    fn two_groups(&self, setting: &'static str) -> Result<&'a Grouping> {
        match self.design {
            Design::Groups(groups) if groups.count() == 2 => Ok(groups),
            _ => Err(Error::setting(setting, "this choice needs two groups")),
        }
    }

    fn max_scores(&self, alternative: Alternative) -> Result<MaxScores> {
        self.two_groups("partial")?;
        MaxScores::new(self.responses, self.blocks, alternative)
    }

    fn bootstrap(&self, means: &MeanTests, alternative: Alternative) -> Result<BootstrapZ> {
        let groups = self.two_groups("method")?;
        let needs_p_values =
            self.combine.uses_p_values() || self.familywise == Some(Familywise::MinP) || self.consonant;
        if self.partial != Partial::Z || needs_p_values || self.blocks.is_some() {
            return Err(Error::setting(
                "method",
                "the bootstrap needs the partial z, the combination sum, max or squares, and no blocks",
            ));
        }
        BootstrapZ::new(self.responses, groups, means.signed(groups.codes()), alternative)
    }

    /// The values that the oriented t statistics must exceed for noninferiority.
    fn floors(&self, means: &MeanTests, alternative: Alternative, inference: &Inference) -> Result<Vec<f64>> {
        if self.margins.is_empty() {
            return Ok(Vec::new());
        }
        let groups = self.two_groups("margin")?;
        let count = self.responses.count();
        if self.partial != Partial::T || alternative == Alternative::TwoSided || self.domains.is_some() {
            return Err(Error::setting("margin", "needs the partial t, a one-sided alternative and no domains"));
        } else if ![1, count].contains(&self.margins.len()) {
            return Err(Error::setting("margin", format!("give one number, or one for each of the {count} responses")));
        }
        self.margins.iter().try_for_each(|&margin| check::number("margin", margin))?;
        let critical = StudentT::new(means.df())?.quantile(inference.confidence_level()?);
        Ok(means
            .standard_errors(groups.codes())
            .iter()
            .zip(self.margins.iter().cycle())
            .map(|(error, margin)| critical - margin / error)
            .collect())
    }

    fn claim(&self, alternative: Alternative) -> String {
        let relation = alternative.choose("differs from", "is greater than", "is less than");
        match self.design {
            Design::Groups(groups) => match groups.labels() {
                [first, second] => format!("{first} {relation} {second} in at least one response"),
                _ => "the groups differ in at least one response".to_owned(),
            },
            Design::Signs(None) => {
                format!("the centre of at least one response {relation} {}", self.mu)
            }
            Design::Signs(Some(_)) => {
                format!("the centre of at least one difference x minus y {relation} {}", self.mu)
            }
        }
    }
}

/// A row for each label, with its statistic.
fn labelled(labels: &[String], statistics: Vec<f64>) -> Vec<Row> {
    labels.iter().zip(statistics).map(|(label, statistic)| Row::new(label, ()).with_statistic(statistic)).collect()
}
