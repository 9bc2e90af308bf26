//! The Kruskal-Wallis test.

use permstat_core::{Groups, Result, Scaled};
use permstat_moments::ChiSquare;
use permstat_null::caution::{self, Compared};
use permstat_null::{GroupSums, Inference, Method, Outcome, Row, Shape, Sides, TalliedBetween, Test, record};
use permstat_ranks::{Ties, tallied_ranks};

use crate::layout::{are_near_normal, check_comparable, difference_claim, joint_ranking, title};
use crate::tallied;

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
        let ranking = joint_ranking(groups)?;
        let doubled = Scaled::from_integers(ranking.doubled());
        let shape = GroupSums::between(&doubled, groups.grouping())?;
        let sums = groups.grouping().sums(doubled.integers());
        let row = |(&n, sum): (&usize, i64)| KruskalWallisRow { n, mean_rank: sum as f64 / 2.0 / n as f64 };
        let rows = groups.sizes().iter().zip(sums).map(row).collect();
        let outcome = self.conclude((&shape, shape.observed()), ranking.ties(), rows, inference)?;
        Ok(outcome.with_warning(caution::unequal_spreads(groups, None, Compared::Ranks)))
    }

    /// As [`test`](Self::test), where each value stands for its positive count. The cost does not grow with the counts.
    /// Resamples are drawn in another way, and there is no warning of unequal spreads.
    #[doc(hidden)]
    pub fn test_tallied(
        &self,
        counts: &[u64],
        inference: &Inference,
    ) -> Result<Outcome<KruskalWallisDetails, KruskalWallisRow>> {
        let groups = self.groups;
        check_comparable(groups)?;
        let sizes = tallied::sizes(groups, counts)?;
        let (centered, ties) = tallied_ranks(groups.values(), counts)?;
        let shape = TalliedBetween::new(&centered, groups.grouping(), counts)?;
        let terms = centered.iter().zip(counts).map(|(&rank, &count)| i128::from(rank) * i128::from(count));
        let row = |(n, terms): (u64, Vec<i128>)| {
            let doubled = terms.into_iter().sum::<i128>() + i128::from(n) * i128::from(ties.n() + 1);
            KruskalWallisRow { n: n as usize, mean_rank: doubled as f64 / 2.0 / n as f64 }
        };
        let rows = sizes.into_iter().zip(groups.grouping().split(terms)).map(row).collect();
        self.conclude((&shape, shape.observed()), &ties, rows, inference)
    }

    /// From the `shape` of the sum of squares `between` the groups, of their doubled ranks.
    fn conclude(
        &self,
        (shape, between): (&dyn Shape, f64),
        ties: &Ties,
        rows: Vec<KruskalWallisRow>,
        inference: &Inference,
    ) -> Result<Outcome<KruskalWallisDetails, KruskalWallisRow>> {
        let groups = self.groups;
        let df = groups.count() - 1;
        let h = between / 4.0 / ties.rank_variance();
        let mut test = Test::new(shape, Sides::Upper).asymptotic(h, ChiSquare::new(df as f64)?);
        if are_near_normal(rows.iter().map(|row| row.n), ties) {
            test = test.prefer(Method::Asymptotic);
        }
        Ok(Outcome::new(title("Kruskal-Wallis test", groups), ties.n(), KruskalWallisDetails { df })
            .with_rows(groups.labels().iter().zip(rows).map(|(label, row)| Row::new(label, row)))
            .with_statistic("H", h)
            .with_claim(difference_claim(groups))
            .with_verdict(test.run(inference)?))
    }
}
