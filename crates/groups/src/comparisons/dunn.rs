//! Dunn's z tests on joint ranks.

use permstat_core::{Adjustment, Groups, Result};
use permstat_moments::Normal;
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Method, Outcome, Sides, Test, Verdict};

use super::pairs;
use crate::layout::{joint_ranking, title};

/// Compares all pairs of groups, or each with a control, by normal tests of their mean joint ranks (Dunn 1964).
///
/// A row has z = (R̄ᵥ − R̄ᵤ) / √(s² (1/nᵤ + 1/nᵥ)), where s² is the variance of all midranks. The p-values are
/// asymptotic, and adjusted by Bonferroni's rule unless the inference names another.
///
/// ```
/// use permstat_groups::{Dunn, Groups, Inference};
///
/// let groups = Groups::from_labelled([("a", [1.0, 2.0, 3.0]), ("b", [4.0, 5.0, 6.0]), ("c", [7.0, 8.0, 9.0])])?;
/// let outcome = Dunn::new(&groups).test(&Inference::default())?;
/// assert!((outcome.row("c vs a")?.p_adjusted()? - 0.02187).abs() < 1e-5);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Dunn<'a> {
    groups: &'a Groups<'a>,
    control: Option<&'a str>,
}

impl<'a> Dunn<'a> {
    /// The comparisons of all pairs of `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, control: None }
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
    /// There are fewer than two groups, all values are equal, the control is unknown, or the method is not asymptotic.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<()>> {
        let groups = self.groups;
        let method = inference.method_among(&[Method::Asymptotic, Method::None])?;
        let family = pairs::family(groups, self.control, Sides::Both, inference)?;
        let ranking = joint_ranking(groups)?;
        let sums = groups.grouping().sums(&ranking.centered());
        let variance = ranking.ties().rank_variance();
        let row = |(number, &(u, v)): (usize, &(usize, usize))| {
            let share = 1.0 / groups.sizes()[u] as f64 + 1.0 / groups.sizes()[v] as f64;
            let z = family.rank_difference(number, 1.0, &sums) / (variance * share).sqrt();
            let verdict = Test::by_formula(Sides::Both).asymptotic(z, Normal).run(inference)?;
            Ok(pairs::row(groups, (u, v), ()).with_statistic(z).with_verdict(verdict))
        };
        Outcome::new(title("Dunn's comparisons", groups), groups.n(), ())
            .with_rows(family.pairs().iter().enumerate().map(row).collect::<Result<Vec<_>>>()?)
            .with_claim(pairs::claim(groups, &family))
            .with_warning(caution::unequal_spreads(groups, None, Compared::Ranks))
            .with_verdict(Verdict::without_p_value(method, family.alternative(), "each row has its own"))
            .with_rows_adjusted(inference, Some(Adjustment::Bonferroni))
    }
}
