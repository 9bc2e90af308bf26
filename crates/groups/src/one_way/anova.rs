//! The permutation analysis of variance.

use permstat_core::combinatorics::lcm;
use permstat_core::{Grouping, Groups, ReferenceSet, Result, Scaled, check, describe};
use permstat_moments::FisherF;
use permstat_null::caution::{self, Compared};
use permstat_null::{Custom, GroupSums, Inference, Outcome, Shape, Sides, Test, UnevenBlocks, Verdict, record};
use permstat_ranks::Ranking;

use super::after_blocks::AfterBlocks;
use crate::layout::{difference_claim, title};
use crate::welch::{Form, Welch};

/// The statistic of an [`Anova`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum AnovaVariant {
    /// F, for a difference in means.
    #[default]
    F,
    /// Σ (Fⱼ(y) − F(y))² / (F(y)(1 − F(y))) over the groups and their own values, where Fⱼ and F are the distribution
    /// functions of the group and of all. It finds any difference, and is not the Scholz-Stephens statistic.
    Edf,
    /// Welch's (1951) F, for a difference in means where the spreads may differ. It is computed afresh in each
    /// arrangement, and its asymptotic method is Welch's test. It needs groups of at least two, and has no blocks and
    /// no moments method. A constant group counts as the limit of a variance that falls to 0.
    ///
    /// ```
    /// use permstat_groups::{Anova, AnovaVariant, Groups, Inference};
    ///
    /// let groups = Groups::from_samples([&[1.0, -0.17, 1.83][..], &[0.48, -0.24, 0.96], &[0.8, 1.02, 2.55, 1.55]])?;
    /// let outcome = Anova::new(&groups).variant(AnovaVariant::Welch).test(&Inference::asymptotic())?;
    /// assert_eq!(outcome.p_value()?.to_string(), "0.2645 (asymptotic)");
    /// # Ok::<(), permstat_groups::Error>(())
    /// ```
    Welch,
}

permstat_core::named!(AnovaVariant, "variant", { F => "f", Welch => "welch", Edf => "edf" });

record! {
    /// The other values of an [`Anova`].
    pub struct AnovaDetails {
        /// The degrees of freedom of F between the groups.
        pub df1: Option<usize>,
        /// Those within them.
        pub df2: Option<usize>,
        /// Welch's degrees of freedom, which are not whole, in place of `df2`.
        pub welch_df2: Option<f64>,
        /// The number of assignments to the groups; infinite above 1e308.
        pub arrangements: f64,
    }
}

/// Tests whether several groups come from one distribution, by the permutation law of F (Pitman 1938).
///
/// With blocks it is the least-squares F of the groups after the blocks, as in R's `anova(lm(y ~ block + group))`, and
/// the labels are permuted within them. F is infinite where no group varies, and its p-value is still counted. The
/// methods are exact, resample, splitting, asymptotic, which is the F law, and without blocks moments and saddlepoint.
///
/// ```
/// use permstat_groups::{Anova, Groups, Inference};
///
/// let groups = Groups::from_samples([[1.0, 2.0], [4.0, 5.0], [7.0, 8.0]])?;
/// let outcome = Anova::new(&groups).test(&Inference::default())?;
/// assert!((outcome.statistic()? - 36.0).abs() < 1e-12);
/// assert_eq!(outcome.p_value()?.to_string(), "0.06667 (exact, 1/15)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Anova<'a> {
    groups: &'a Groups<'a>,
    blocks: Option<&'a Grouping>,
    variant: AnovaVariant,
}

impl<'a> Anova<'a> {
    /// The test of `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, blocks: None, variant: AnovaVariant::F }
    }

    /// Centres the values, and permutes the labels, within `blocks`.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.blocks = Some(blocks);
        self
    }

    /// Sets the statistic.
    #[must_use]
    pub fn variant(mut self, variant: AnovaVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, F has no residual degree of freedom, the blocks do not match the data, Welch's
    /// F meets blocks or a group of one, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<AnovaDetails>> {
        let groups = self.groups;
        check::at_least(2, "groups", groups.count())?;
        let set = ReferenceSet::labels(groups.grouping().codes());
        let set = self.blocks.into_iter().try_fold(set, ReferenceSet::within)?;
        let scores = self.blocks.into_iter().try_fold(Scaled::shifted(groups.values())?, centered_within)?;
        let mut details = AnovaDetails { df1: None, df2: None, welch_df2: None, arrangements: set.size() };
        let (name, test, (statistic, verdict)) = match self.variant {
            AnovaVariant::F => ("F", "Permutation ANOVA", self.means(&scores, &mut details, inference)?),
            AnovaVariant::Edf => ("T", "Distribution-function test", self.distributions(&scores, set, inference)?),
            AnovaVariant::Welch => {
                let welch = Welch::new(Form::F, &scores, groups.grouping(), self.blocks)?;
                details.df1 = Some(groups.count() - 1);
                details.welch_df2 = Some(welch.df());
                ("F", "Welch's ANOVA", (welch.observed(), welch.test(inference)?))
            }
        };
        let digits = caution::broken_sums(groups.name(), groups.values(), verdict.method());
        let pools_spreads = self.variant == AnovaVariant::F;
        let within = self.blocks.map_or_else(String::new, |blocks| format!(" within {}", blocks.name()));
        Ok(Outcome::new(title(test, groups) + &within, groups.n(), details)
            .with_statistic(name, statistic)
            .with_claim(difference_claim(groups))
            .with_warning(caution::confounded(groups.grouping(), self.blocks))
            .with_warning(
                pools_spreads.then(|| caution::unequal_spreads(groups, self.blocks, Compared::Means)).flatten(),
            )
            .with_warning(digits.filter(|_| self.variant != AnovaVariant::Edf))
            .with_verdict(verdict))
    }

    /// F and its test. The degrees of freedom go into the `details`.
    fn means(&self, scores: &Scaled, details: &mut AnovaDetails, inference: &Inference) -> Result<(f64, Verdict)> {
        let groups = self.groups.grouping();
        let limits = &inference.settings().limits;
        let uneven = self.blocks.map(|blocks| UnevenBlocks::new(groups, blocks, limits)).transpose()?.flatten();
        let df1 = uneven.as_ref().map_or(groups.count() - 1, UnevenBlocks::df);
        let used = df1 + self.blocks.map_or(1, |blocks| blocks.sizes().iter().filter(|&&size| size > 0).count());
        check::at_least(used + 1, "observations", groups.n())?;
        let df2 = groups.n() - used;
        details.df1 = Some(df1);
        details.df2 = Some(df2);

        let (shape, [between, within]) = match uneven.as_ref().zip(self.blocks) {
            Some((design, blocks)) => {
                let fit = AfterBlocks { scores, groups, blocks, design };
                (fit.shape()?, fit.sums_of_squares())
            }
            None => {
                let shape = self.blocks.into_iter().try_fold(GroupSums::between(scores, groups)?, GroupSums::within)?;
                let squares = [shape.observed(), within_groups(scores, groups)];
                (Box::new(shape) as Box<dyn Shape>, squares)
            }
        };
        let f = if between == 0.0 { 0.0 } else { between / df1 as f64 / (within / df2 as f64) };
        let law = FisherF::new(df1 as f64, df2 as f64)?;
        Ok((f, Test::new(&*shape, Sides::Upper).asymptotic(f, law).of_normal_theory().run(inference)?))
    }

    fn distributions(&self, scores: &Scaled, set: ReferenceSet, inference: &Inference) -> Result<(f64, Verdict)> {
        let ranking = Ranking::from_integers(scores.integers())?;
        let sizes = self.groups.sizes();
        let ranking = &ranking;
        let n = set.n() as f64;
        let shape = Custom::with_scratch(set, || {
            let mut reached = vec![0.0; sizes.len()];
            move |labels: &[usize]| {
                reached.fill(0.0);
                let (mut all, mut total) = (0.0, 0.0);
                for block in ranking.tie_blocks().take(ranking.ties().distinct() - 1) {
                    let members = || block.iter().map(|&observation| labels[observation as usize]);
                    members().for_each(|group| reached[group] += 1.0);
                    all += block.len() as f64;
                    let gaps = members().map(|group| (reached[group] / sizes[group] as f64 - all / n).powi(2));
                    total += gaps.sum::<f64>() * n * n / (all * (n - all));
                }
                total
            }
        });
        Ok((shape.observed(), Test::new(&shape, Sides::Upper).run(inference)?))
    }
}

/// The sum of squares within the groups. Measured from a member, that of a constant group is exactly 0.
fn within_groups(scores: &Scaled, groups: &Grouping) -> f64 {
    let squares =
        |own: &Vec<i64>| describe::sum_of_squares(&own.iter().map(|y| (y - own[0]) as f64).collect::<Vec<_>>());
    groups.split(scores.integers().iter().copied()).iter().map(squares).sum()
}

/// The `scores` less their block's mean: exactly, on a finer scale, where that fits.
fn centered_within(scores: Scaled, blocks: &Grouping) -> Result<Scaled> {
    let integers = scores.integers();
    let sizes = blocks.sizes();
    let totals = blocks.sums(integers);
    // Each is the block's size times the deviation.
    let deviations = || {
        let scaled = integers.iter().zip(blocks.codes());
        scaled.map(|(&y, &block)| (i128::from(y) * sizes[block] as i128 - i128::from(totals[block]), sizes[block]))
    };
    let rounded: Vec<f64> = deviations().map(|(deviation, size)| deviation as f64 / size as f64).collect();
    let bulk = rounded.iter().map(|value| value.abs()).sum::<f64>().max(1.0);
    match lcm(sizes.iter().map(|&size| size.max(1) as u128)) {
        Some(multiple) if scores.is_exact() && bulk * (multiple as f64) < 2f64.powi(60) => {
            let exact = deviations().map(|(deviation, size)| (deviation * (multiple / size as u128) as i128) as i64);
            Ok(Scaled::from_integers(exact.collect()))
        }
        _ => Scaled::rounded(&rounded),
    }
}
