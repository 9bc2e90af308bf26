//! Friedman's test.

use permstat_core::{Grouping, Groups, Result, Variables};
use permstat_null::{Inference, Outcome, Row, record};

use super::complete::CompleteBlocks;

record! {
    /// The other values of a [`Friedman`] test.
    pub struct FriedmanDetails {
        /// Kendall's W, which is Q over its largest value m(k − 1).
        pub w: f64,
        /// The degrees of freedom, k − 1.
        pub df: usize,
        /// Q in exact standard deviations from its mean, with the method of moments.
        pub z: Option<f64>,
        /// The exact skewness of Q, with the method of moments.
        pub skewness: Option<f64>,
    }
}

record! {
    /// One treatment of a [`Friedman`] test.
    pub struct FriedmanRow {
        /// The sum of its ranks.
        pub rank_total: f64,
        /// Their mean.
        pub mean_rank: f64,
    }
}

/// Tests whether k treatments differ, from their ranks within each of m complete blocks (Friedman 1937).
///
/// With rank totals Rⱼ and midranks r, Q = (k − 1) Σ(Rⱼ − m(k + 1)/2)² / Σ(r − (k + 1)/2)², which is corrected for
/// ties. The exact, resample and moments methods permute each block; the asymptotic law is χ² on k − 1 degrees of
/// freedom. The outcome's n is the number of blocks.
///
/// ```
/// use permstat_groups::{Friedman, Inference, Variables};
///
/// let blocks = Variables::from_rows(&[[1.2, 1.9, 3.0], [0.4, 0.5, 0.8], [2.2, 2.9, 3.1]])?;
/// let outcome = Friedman::new(&blocks).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 6.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.02778 (exact, 1/36)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Friedman<'a> {
    layout: CompleteBlocks<'a>,
}

impl<'a> Friedman<'a> {
    /// From a variable for each of the `treatments`, with an observation for each block.
    pub fn new(treatments: &'a Variables<'a>) -> Self {
        Self { layout: CompleteBlocks::Wide(treatments) }
    }

    /// From `groups` that each have one value in each of the `blocks`.
    pub fn from_groups(groups: &'a Groups<'a>, blocks: &'a Grouping) -> Self {
        Self { layout: CompleteBlocks::Long(groups, blocks) }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two treatments or blocks, a block is not complete, every block is constant, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<FriedmanDetails, FriedmanRow>> {
        let ranks = self.layout.ranks()?;
        let q = ranks.friedman_q();
        let blocks = ranks.blocks().len();
        let (verdict, moments) = ranks.concordance(inference)?;
        let details = FriedmanDetails {
            w: ranks.kendall_w(),
            df: ranks.items() - 1,
            z: moments.map(|moments| moments.z(q)),
            skewness: moments.map(|moments| moments.skewness()),
        };
        let row =
            |(label, rank_total)| Row::new(label, FriedmanRow { rank_total, mean_rank: rank_total / blocks as f64 });
        Ok(Outcome::new(self.layout.title("Friedman test"), blocks, details)
            .with_statistic("Q", q)
            .with_claim(format!("{} differs between the treatments", self.layout.response()))
            .with_verdict(verdict)
            .with_rows(self.layout.treatments().iter().zip(ranks.totals()).map(row)))
    }
}
