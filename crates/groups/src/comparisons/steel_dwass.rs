//! Multiple comparisons on pairwise ranks.

use permstat_core::{Alternative, Cost, Groups, Result, Tolerance, decimal};
use permstat_exact::NullDistribution;
use permstat_exact::group_sums::Family;
use permstat_moments::{Law, limit};
use permstat_null::caution;
use permstat_null::{Figure, Inference, Interval, Outcome, Sides, record};
use permstat_ranks::{Differences, Ranking};

use super::pairs;
use super::simultaneous::{Largest, Statistics, highest_reached};
use crate::layout::{is_near_normal, joint_ranking, title};

record! {
    /// The other values of a [`SteelDwass`] test.
    pub struct SteelDwassDetails {
        /// The critical value of the largest score behind the intervals, from the untied law.
        pub critical_value: Option<f64>,
    }
}

/// Compares all pairs of groups, or each with a control, ranking each pair by itself (Steel 1959, 1960; Dwass 1960).
///
/// A row's W* is √2 times the standardized Mann-Whitney count of its later group over its earlier one. Its adjusted
/// p-value is the chance that the largest score of the family reaches its own, which holds the familywise level. The
/// methods are exact, resample and asymptotic, and all are conditional on the ties.
///
/// Each row has the Hodges-Lehmann shift, with an interval that holds for all rows together (Critchlow & Fligner
/// 1991). Its critical value is from the untied exact law under the exact method, and otherwise from the limit law.
///
/// ```
/// use permstat_groups::{Groups, Inference, SteelDwass};
///
/// let groups = Groups::from_labelled([
///     ("none", [1.1, 2.0, 1.6, 1.2, 0.9]),
///     ("low", [1.9, 2.2, 1.4, 2.6, 2.0]),
///     ("high", [3.1, 2.9, 4.0, 3.3, 3.5]),
/// ])?;
/// let outcome = SteelDwass::new(&groups).control("none").test(&Inference::default())?;
/// assert!(outcome.row("high vs none")?.p_adjusted()? < 0.05);
/// assert_eq!(outcome.row("high vs none")?.estimate()?, 2.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SteelDwass<'a> {
    groups: &'a Groups<'a>,
    control: Option<&'a str>,
    sides: Sides,
}

impl<'a> SteelDwass<'a> {
    /// The comparisons of all pairs of `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, control: None, sides: Sides::Both }
    }

    /// The one-sided comparisons of Hayter and Stone (1991): by default each later group is tested for being higher.
    pub fn hayter_stone(groups: &'a Groups<'a>) -> Self {
        Self { sides: Sides::OneSided, ..Self::new(groups) }
    }

    /// Compares each group with this one only.
    #[must_use]
    pub fn control(mut self, label: &'a str) -> Self {
        self.control = Some(label);
        self
    }

    /// Runs the comparisons.
    ///
    /// # Errors
    /// There are fewer than two groups, all values are equal, the control is unknown, or the inference cannot be
    /// carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<SteelDwassDetails>> {
        let groups = self.groups;
        let level = inference.confidence_level()?;
        let family = pairs::family(groups, self.control, self.sides, inference)?;
        let ranking = joint_ranking(groups)?;
        let k = groups.count() as f64;
        let alternative = family.alternative();
        let work = groups.n() as f64 * (5.0 + k) + 10.0 * k * k;
        inference.settings().limits.admit("counting the pairs of groups", Cost::new(work, 16.0 * k * k))?;
        let limit = limit::steel_dwass(groups.sizes(), family.control(), alternative);
        let largest = Largest {
            groups,
            family: &family,
            statistics: &|| standardized_counts(&ranking, &family),
            work,
            exact: &|scores, limits| {
                family.pairwise_rank_law_of(ranking.ties().sizes(), &|largest| highest_reached(scores, largest), limits)
            },
            limit: (&limit, 1.0),
            is_near_normal: is_near_normal(groups, &ranking),
        };
        let comparisons = largest.compare(inference)?;

        let alpha = decimal::difference(1.0, level);
        let critical = |law: &NullDistribution| law.critical_value(alpha).map(|critical| critical.value);
        let of_limit = || limit.as_ref().ok().map(|law| law.upper_quantile(alpha));
        let (critical_value, note) = match &comparisons.law {
            _ if !inference.settings().intervals => (None, None),
            Some(law) if !ranking.ties().any() => (critical(law), None),
            Some(_) => match family.pairwise_rank_law(&vec![1; groups.n()], &inference.affordable_limits()) {
                Ok(untied) => (critical(&untied), None),
                Err(error) if error.is_beyond_reach() => {
                    (of_limit(), Some("the critical value behind the intervals is from the large-sample law"))
                }
                Err(error) => return Err(error),
            },
            None => (of_limit(), None),
        };
        let name = match (self.control, alternative) {
            (Some(_), _) => "Steel's comparisons",
            (None, Alternative::TwoSided) => "Steel-Dwass comparisons",
            (None, _) => "Hayter-Stone comparisons",
        };
        let outcome = Outcome::new(title(name, groups), groups.n(), SteelDwassDetails { critical_value });
        let samples = groups.samples();
        let outcome = largest.outcome(
            outcome.with_figure(Figure::Intervals).with_warning(note),
            comparisons,
            |row, (u, v)| {
                let differences = Differences::new(&samples[v], &samples[u])?;
                let row = row.with_estimate(differences.median());
                if !inference.settings().intervals {
                    return Ok(row);
                }
                let count = differences.count();
                let n = (samples[u].len() + samples[v].len()) as f64;
                let margin = critical_value.unwrap_or(f64::INFINITY) * (count as f64 * (n + 1.0) / 24.0).sqrt();
                // With an exact critical value this is often a whole number, which rounding must not lower.
                let rank =
                    (((count as f64 / 2.0 - margin + Tolerance::COARSE.share()).floor() + 1.0) as u64).min(count);
                let end = |rank, unwanted| differences.smallest(rank).filter(|_| alternative != unwanted);
                let [low, high] = [end(rank, Alternative::Less), end(count + 1 - rank, Alternative::Greater)];
                let interval = Interval::new(low.unwrap_or(f64::NAN), high.unwrap_or(f64::NAN), level);
                Ok(row.with_interval(interval))
            },
        )?;
        let mut rows = outcome.rows().iter();
        let tied = rows.find_map(|row| caution::tied_shift(row.estimate().ok()?, 0.0, row.p_adjusted().ok(), level));
        Ok(outcome.with_warning(tied))
    }
}

/// W* of each pair, in one sweep over the joint ranking.
fn standardized_counts<'a>(ranking: &'a Ranking, family: &'a Family) -> Statistics<'a> {
    let k = family.sizes().len();
    // Row v, column u: the pairs with the value of u below that of v, and the part of the pair's Σ t³ − t that has
    // more factors from v.
    let [mut above, mut tied, mut below, mut here] = [k * k, k * k, k, k].map(|length| vec![0.0; length]);
    let mut present = Vec::with_capacity(k);
    Box::new(move |labels, statistics| {
        [&mut above, &mut tied, &mut below].into_iter().for_each(|sums| sums.fill(0.0));
        for block in ranking.tie_blocks() {
            for group in block.iter().map(|&observation| labels[observation as usize]) {
                present.extend((here[group] == 0.0).then_some(group));
                here[group] += 1.0;
            }
            for &v in &present {
                let x: f64 = here[v];
                above[v * k..][..k].iter_mut().zip(&below).for_each(|(pairs, lower)| *pairs += x * lower);
                if block.len() > 1 {
                    let row = tied[v * k..][..k].iter_mut().zip(&here);
                    row.for_each(|(sum, other)| *sum += x * x * (x + 3.0 * other) - x);
                }
            }
            present.drain(..).for_each(|group| below[group] += std::mem::take(&mut here[group]));
        }
        for (pair, &(u, v)) in family.pairs().iter().enumerate() {
            let up = v * k + u;
            let down = u * k + v;
            statistics[pair] = family.standardized_count(pair, above[up] - above[down], tied[up] + tied[down]);
        }
    })
}
