//! Multiple comparisons on joint ranks.

use permstat_core::{Groups, Result};
use permstat_moments::limit;
use permstat_null::caution;
use permstat_null::{Inference, Outcome, Sides};

use super::pairs;
use super::simultaneous::{Largest, Statistics};
use crate::layout::{is_near_normal, joint_ranking, title};

/// Compares all pairs of groups, or each with a control, by their mean joint ranks (Nemenyi 1963; Damico & Wolfe 1987).
///
/// A row's statistic is its difference of mean ranks times the least common multiple of all sizes, so that it is a
/// difference of rank sums where the sizes are equal. It is not divided by a standard error; [`Dunn`](crate::Dunn)
/// does that. The adjusted p-value is the chance that the family's largest score reaches the row's. The methods are
/// exact, resample and asymptotic, and all are conditional on the ties.
///
/// ```
/// use permstat_groups::{Groups, Inference, Nemenyi};
///
/// let groups = Groups::from_labelled([("a", [1.0, 2.0]), ("b", [3.0, 4.0]), ("c", [5.0, 6.0])])?;
/// let outcome = Nemenyi::new(&groups).test(&Inference::default())?;
/// assert_eq!(outcome.row("c vs a")?.statistic()?, 8.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.06667 (exact, 1/15)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Nemenyi<'a> {
    groups: &'a Groups<'a>,
    control: Option<&'a str>,
}

impl<'a> Nemenyi<'a> {
    /// The two-sided comparisons of all pairs of `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, control: None }
    }

    /// Compares each group with this one only, which allows one-sided alternatives.
    #[must_use]
    pub fn control(mut self, label: &'a str) -> Self {
        self.control = Some(label);
        self
    }

    /// Runs the comparisons.
    ///
    /// # Errors
    /// There are fewer than two groups, all values are equal, the control is unknown, all pairs are one-sided, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<()>> {
        let groups = self.groups;
        let family = &pairs::family(groups, self.control, Sides::Both, inference)?;
        let ranking = joint_ranking(groups)?;
        let scale = family.nemenyi_scale()?;
        let doubled = &ranking.centered();
        let differences = || -> Statistics {
            let mut sums = vec![0; groups.count()];
            Box::new(move |labels, statistics| {
                sums.fill(0);
                labels.iter().zip(doubled).for_each(|(&group, rank)| sums[group] += rank);
                (0..statistics.len()).for_each(|pair| statistics[pair] = family.rank_difference(pair, scale, &sums));
            })
        };
        let limit = limit::nemenyi(groups.sizes(), family.control(), family.alternative());
        let largest = Largest {
            groups,
            family,
            statistics: &differences,
            work: 2.0 * groups.n() as f64 + 10.0 * family.pairs().len() as f64,
            exact: &|_, limits| family.joint_rank_law(doubled.clone(), limits),
            limit: (&limit, ranking.ties().correction().sqrt().recip()),
            is_near_normal: is_near_normal(groups, &ranking),
        };
        let outcome = Outcome::new(title("Nemenyi's comparisons", groups), groups.n(), ())
            .with_warning(caution::unequal_errors(groups.sizes(), family.pairs()));
        largest.outcome(outcome, largest.compare(inference)?, |row, _| Ok(row))
    }
}
