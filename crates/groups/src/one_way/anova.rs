//! The permutation analysis of variance.

use permstat_core::combinatorics::lcm;
use permstat_core::{Grouping, Groups, ReferenceSet, Result, Scaled, check, describe};
use permstat_moments::FisherF;
use permstat_null::{Custom, GroupSums, Inference, Outcome, Sides, Test, Verdict, record};
use permstat_ranks::Ranking;

use crate::layout::{difference_claim, title};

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
}

record! {
    /// The other values of an [`Anova`].
    pub struct AnovaDetails {
        /// The degrees of freedom of F between the groups.
        pub df1: Option<usize>,
        /// Those within them.
        pub df2: Option<usize>,
        /// The number of assignments to the groups; infinite above 1e308.
        pub arrangements: f64,
    }
}

/// Tests whether several groups come from one distribution, by the permutation law of F (Pitman 1938).
///
/// With blocks, each block's mean is subtracted and the labels are permuted within it; in complete blocks this is the
/// two-way F. F is infinite where no group varies, and its p-value is still counted. The methods are exact, resample,
/// splitting, moments (without blocks) and asymptotic, which is the F law.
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
    /// There are fewer than two groups, F has no residual degree of freedom, the blocks do not match the data, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<AnovaDetails>> {
        let groups = self.groups;
        check::at_least(2, "groups", groups.count())?;
        let set = ReferenceSet::labels(groups.grouping().codes());
        let set = self.blocks.into_iter().try_fold(set, ReferenceSet::within)?;
        let scores = self.blocks.into_iter().try_fold(Scaled::shifted(groups.values())?, centered_within)?;
        let mut details = AnovaDetails { df1: None, df2: None, arrangements: set.size() };
        let (name, test, (statistic, verdict)) = match self.variant {
            AnovaVariant::F => {
                let used = groups.count() + set.strata().iter().filter(|block| !block.is_empty()).count() - 1;
                check::at_least(used + 1, "observations", groups.n())?;
                let df = [groups.count() - 1, groups.n() - used];
                (details.df1, details.df2) = (Some(df[0]), Some(df[1]));
                ("F", "Permutation ANOVA", self.means(&scores, df.map(|df| df as f64), inference)?)
            }
            AnovaVariant::Edf => ("T", "Distribution-function test", self.distributions(&scores, set, inference)?),
        };
        let within = self.blocks.map_or_else(String::new, |blocks| format!(" within {}", blocks.name()));
        Ok(Outcome::new(title(test, groups) + &within, groups.n(), details)
            .with_statistic(name, statistic)
            .with_claim(difference_claim(groups))
            .with_verdict(verdict))
    }

    fn means(&self, scores: &Scaled, [df1, df2]: [f64; 2], inference: &Inference) -> Result<(f64, Verdict)> {
        let grouping = self.groups.grouping();
        let shape = self.blocks.into_iter().try_fold(GroupSums::between(scores, grouping)?, GroupSums::within)?;
        let squares =
            |own: &Vec<i64>| describe::sum_of_squares(&own.iter().map(|y| (y - own[0]) as f64).collect::<Vec<_>>());
        let within: f64 = grouping.split(scores.integers().iter().copied()).iter().map(squares).sum();
        let f = if shape.observed() == 0.0 { 0.0 } else { shape.observed() / df1 / (within / df2) };
        Ok((f, Test::new(&shape, Sides::Upper).asymptotic(f, FisherF::new(df1, df2)?).run(inference)?))
    }

    fn distributions(&self, scores: &Scaled, set: ReferenceSet, inference: &Inference) -> Result<(f64, Verdict)> {
        let (ranking, sizes) = (Ranking::from_integers(scores.integers())?, self.groups.sizes());
        let (ranking, n) = (&ranking, set.n() as f64);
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

/// The `scores` less their block's mean: exactly, on a finer scale, where that fits.
fn centered_within(scores: Scaled, blocks: &Grouping) -> Result<Scaled> {
    let (integers, sizes) = (scores.integers(), blocks.sizes());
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
