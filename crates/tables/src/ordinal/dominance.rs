//! Tests that one of two groups is stochastically larger on ordered categories.

use permstat_core::{Alternative, Error, Probability, Result, Table, Tail, check};
use permstat_moments::{ChiSquare, Law};
use permstat_null::{Divergence, FixedMargins, Inference, Method, Outcome, PValue, Row, Shape, Sides, Test, record};
use permstat_ranks::{isotonic_blocks, max_score_correlation};

use super::upper_sets::UpperSets;
use crate::fourfold::Fourfold;
use crate::nominal::{title, varying};

/// The statistic of an [`OrdinalDominance`] test.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrdinalDominanceVariant {
    /// The largest correlation between the group and any nondecreasing scores.
    #[default]
    MaxScore,
    /// The likelihood ratio against the stochastic order. Its asymptotic method is conservative, and the test is not
    /// monotone in the direction of the alternative.
    Lrt,
    /// The largest amount by which one distribution function exceeds the other.
    Smirnov,
    /// For two responses: −2 Σ ln P over the one-sided Fisher tests of all upper sets of their grid.
    UpperSets,
}

permstat_core::named!(OrdinalDominanceVariant, "variant", {
    MaxScore => "max-score",
    Lrt => "lrt",
    Smirnov => "smirnov",
    UpperSets => "upper-sets",
});

record! {
    /// The other values of an [`OrdinalDominance`] test.
    pub struct OrdinalDominanceDetails {
        /// N times the square of a positive max-score correlation, else 0.
        pub directed_chi_square: Option<f64>,
        /// The number of upper sets that were tested.
        pub upper_sets: Option<usize>,
    }
}

/// Tests whether one of two groups is stochastically larger on ordered categories (Basso, Pesarin, Salmaso & Solari
/// 2009).
///
/// `Greater`, the default, says that the second group is the larger. Both margins are fixed, and empty categories are
/// dropped. With one response there is a row for each category but the last, with the exact one-sided Fisher test of
/// the table cut after it. The methods are exact and resample, and asymptotic for the likelihood ratio.
///
/// ```
/// use permstat_tables::{Inference, OrdinalDominance, Table};
///
/// let table = Table::from_rows(&[[6, 11, 0], [2, 8, 5]])?;
/// let outcome = OrdinalDominance::new(&table).test(&Inference::default())?;
/// assert!((outcome.p_value()?.value() - 0.0074).abs() < 1e-4);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct OrdinalDominance<'a> {
    table: &'a Table,
    variant: OrdinalDominanceVariant,
}

impl<'a> OrdinalDominance<'a> {
    /// For a table whose first factor is the two groups, and whose other factor, or two, is an ordered response.
    pub fn new(table: &'a Table) -> Self {
        Self { table, variant: OrdinalDominanceVariant::MaxScore }
    }

    /// Chooses the statistic; the max-score correlation by default.
    #[must_use]
    pub fn variant(mut self, variant: OrdinalDominanceVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two groups, the variant does not suit the number of responses, a response is constant, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<OrdinalDominanceDetails>> {
        use OrdinalDominanceVariant as Variant;

        let alternative = Sides::OneSided.alternative(inference)?;
        let given = varying(self.table)?;
        check::exactly(2, "groups", given.shape()[0])?;
        if given.shape().len() != if self.variant == Variant::UpperSets { 3 } else { 2 } {
            return Err(Error::setting("variant", "upper-sets needs two responses, and the others need one"));
        }
        let width = given.counts().len() / 2;
        let mut groups = given.counts().chunks(width).collect::<Vec<_>>();
        let mut labels = given.labels()[0].clone();
        if alternative == Alternative::Less {
            groups.reverse();
            labels.reverse();
        }
        let table = Table::from_rows(&groups)?;
        let totals = table.margin(1);
        let members = groups[1].iter().sum();
        let sets = given
            .shape()
            .get(2)
            .map(|&columns| UpperSets::new(&totals, columns, members, &inference.settings().limits))
            .transpose()?;
        let statistic = |counts: &[u64]| {
            let (lower, upper) = counts.split_at(width);
            match (self.variant, &sets) {
                (_, Some(sets)) => sets.statistic(upper),
                (Variant::Lrt, _) => likelihood_ratio(&totals, lower),
                (Variant::Smirnov, _) => smirnov(lower, upper),
                _ => max_score_correlation(&totals, upper),
            }
        };
        let value = statistic(table.counts());
        let upper_sets = sets.as_ref().map(UpperSets::count);
        let shape = FixedMargins::custom(&table, statistic).work(40.0 + (width * upper_sets.unwrap_or(30)) as f64);
        let mut test = Test::new(&shape, Sides::Oriented(alternative));
        if self.variant == Variant::Lrt {
            test = test.formula(Method::Asymptotic, |_| chi_bar_bound(value, width));
        }
        let directed_chi_square =
            (self.variant == Variant::MaxScore).then(|| table.total() as f64 * value.max(0.0).powi(2));
        let name = match self.variant {
            Variant::MaxScore => "r",
            Variant::Lrt => "G",
            Variant::Smirnov => "D",
            Variant::UpperSets => "Fisher's sum",
        };
        let cut =
            |end: usize| Ok(Row::new(&given.labels()[1][end - 1], ()).with_p_value(cut_test(&groups, end, inference)?));
        let rows = (1..width).filter(|_| sets.is_none()).map(cut).collect::<Result<Vec<_>>>()?;
        Outcome::new(
            title("Test of stochastic order", &given),
            table.total(),
            OrdinalDominanceDetails { directed_chi_square, upper_sets },
        )
        .with_rows(rows)
        .with_table(self.table)
        .with_statistic(name, value)
        .with_claim(format!("{} is stochastically larger than {}", labels[1], labels[0]))
        .with_verdict(test.run(inference)?)
        .with_rows_adjusted(inference, None)
    }
}

/// The sum of G over the blocks on which the nondecreasing fit to the `lower` group's shares is constant.
fn likelihood_ratio(totals: &[u64], lower: &[u64]) -> f64 {
    let block = |block: std::ops::Range<usize>| {
        let totals = &totals[block.clone()];
        let lower = &lower[block];
        let all = totals.iter().sum::<u64>();
        let own = lower.iter().sum::<u64>();
        let column = |(&total, &count): (&u64, &u64)| {
            let expected = [own, all - own].map(|group| total as f64 * group as f64 / all as f64);
            Divergence::LikelihoodRatio.between(&[count, total - count], &expected)
        };
        totals.iter().zip(lower).map(column).sum::<f64>()
    };
    isotonic_blocks(totals, lower).into_iter().map(block).sum()
}

/// The least favourable mixture of chi-square laws for so many `categories`.
fn chi_bar_bound(value: f64, categories: usize) -> Result<Probability> {
    if value <= 0.0 {
        return Ok(Probability::ONE);
    }
    let half = |df: usize| {
        Ok(if df == 0 { Probability::ZERO } else { ChiSquare::new(df as f64)?.upper_tail(value).times(0.5) })
    };
    Ok(half(categories - 2)? + half(categories - 1)?)
}

fn smirnov(lower: &[u64], upper: &[u64]) -> f64 {
    let [m, n] = [lower, upper].map(|group| i128::from(group.iter().sum::<u64>()));
    let gap = |gap: &mut i128, (&a, &b): (&u64, &u64)| {
        *gap += i128::from(a) * n - i128::from(b) * m;
        Some(*gap)
    };
    lower.iter().zip(upper).scan(0, gap).fold(0, i128::max) as f64 / (m * n) as f64
}

/// Fisher's test that the first group has more of the categories before `end`.
fn cut_test(groups: &[&[u64]], end: usize, inference: &Inference) -> Result<Option<PValue>> {
    if inference.settings().method == Method::None {
        return Ok(None);
    }
    let halves = |group: &&[u64]| [group[..end].iter().sum(), group[end..].iter().sum()];
    let table = Table::from_rows(&groups.iter().map(halves).collect::<Vec<[u64; 2]>>())?;
    Ok(Some(PValue::exact(Fourfold::new(&table)?.exact(Tail::Upper, &inference.counting())?)))
}
