//! The Kruskal-Wallis test.

use permstat_core::{Groups, Result, Scaled};
use permstat_moments::ChiSquare;
use permstat_null::caution::{self, Compared};
use permstat_null::{GroupSums, Inference, Method, Outcome, Row, Sides, Test, record};

use crate::layout::{difference_claim, is_near_normal, joint_ranking, title};

record! {
    /// The other values of a [`KruskalWallis`] test.
    pub struct KruskalWallisDetails {
        /// The degrees of freedom of the chi-square law, k − 1.
        pub df: usize,
    }
}

record! {
    /// One group of a [`KruskalWallis`] test.
    pub struct KruskalWallisRow {
        /// Its size.
        pub n: usize,
        /// The mean of its midranks.
        pub mean_rank: f64,
    }
}

/// Tests whether several groups come from one distribution, by their mean ranks (Kruskal & Wallis 1952).
///
/// H = Σ nⱼ (R̄ⱼ − (N + 1)/2)² / s², where s² is the variance of the midranks, so it is corrected for ties as in R and
/// SciPy. Those give only the chi-square p-value; the exact one here is conditional on the ties. The other methods are
/// resample, moments, saddlepoint and splitting.
///
/// ```
/// use permstat_groups::{Groups, Inference, KruskalWallis};
///
/// let groups = Groups::from_samples([[2.9, 3.0, 2.5], [3.8, 3.0, 4.0], [4.4, 4.1, 4.7]])?;
/// let outcome = KruskalWallis::new(&groups).test(&Inference::default())?;
/// assert_eq!(outcome.p_value()?.to_string(), "0.007143 (exact, 1/140)");
/// assert_eq!(outcome.rows()[2].details().mean_rank, 8.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct KruskalWallis<'a> {
    groups: &'a Groups<'a>,
}

impl<'a> KruskalWallis<'a> {
    /// The test of `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, all values are equal, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<KruskalWallisDetails, KruskalWallisRow>> {
        let groups = self.groups;
        let df = self.groups.count().saturating_sub(1);
        let ranking = joint_ranking(groups)?;
        let doubled = Scaled::from_integers(ranking.doubled());
        let shape = GroupSums::between(&doubled, groups.grouping())?;
        let h = shape.observed() / 4.0 / ranking.ties().rank_variance();
        let mut test = Test::new(&shape, Sides::Upper).asymptotic(h, ChiSquare::new(df as f64)?);
        if is_near_normal(groups, &ranking) {
            test = test.prefer(Method::Asymptotic);
        }
        let sums = groups.grouping().sums(doubled.integers());
        let rows =
            groups.labels().iter().zip(groups.sizes()).zip(sums).map(|((label, &n), sum)| {
                Row::new(label, KruskalWallisRow { n, mean_rank: sum as f64 / 2.0 / n as f64 })
            });
        Ok(Outcome::new(title("Kruskal-Wallis test", groups), groups.n(), KruskalWallisDetails { df })
            .with_rows(rows)
            .with_statistic("H", h)
            .with_claim(difference_claim(groups))
            .with_warning(caution::unequal_spreads(groups, None, Compared::Ranks))
            .with_verdict(test.run(inference)?))
    }
}
