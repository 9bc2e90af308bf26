//! Blocks that are ranked each on its own.

use permstat_core::{Error, Result, check};
use permstat_moments::{ChiSquare, Moments};
use permstat_ranks::Ranking;

use super::Blocks;
use crate::{Inference, Method, Sides, Test, Verdict};

/// The midranks of k items within each of m blocks, and the test of their concordance, which Friedman's Q and
/// Kendall's W share.
///
/// ```
/// use permstat_null::BlockRanks;
///
/// let ranks = BlockRanks::new([[0.3, 0.5, 0.9], [2.0, 4.0, 4.0]])?;
/// assert_eq!(ranks.totals(), [2.0, 4.5, 5.5]);
/// assert_eq!(ranks.spread(), 6.5);
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct BlockRanks {
    /// Never empty.
    blocks: Vec<Vec<f64>>,
}

impl BlockRanks {
    /// Ranks the values of each block.
    ///
    /// # Errors
    /// There are no blocks, their lengths differ, a value is not finite, or every block is constant.
    pub fn new(blocks: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        let ranked = blocks.into_iter().map(|block| Ok(Ranking::new(block.as_ref())?.midranks()));
        let ranks = Self { blocks: ranked.collect::<Result<_>>()? };
        check::at_least(1, "blocks", ranks.blocks.len())?;
        for block in &ranks.blocks {
            check::same_length(("the first block", ranks.items()), ("another", block.len()))?;
        }
        if ranks.sum_of_squares() == 0.0 {
            return Err(Error::data("every ranking is all ties, so there is no order to compare"));
        }
        Ok(ranks)
    }

    /// Each block's midranks.
    pub fn blocks(&self) -> &[Vec<f64>] {
        &self.blocks
    }

    /// The number of items, k.
    pub fn items(&self) -> usize {
        self.blocks[0].len()
    }

    /// Each item's rank total.
    pub fn totals(&self) -> Vec<f64> {
        (0..self.items()).map(|item| self.blocks.iter().map(|block| block[item]).sum()).collect()
    }

    /// The null mean of a rank total, m(k + 1)/2.
    pub fn mean_total(&self) -> f64 {
        self.blocks.len() as f64 * (self.items() as f64 + 1.0) / 2.0
    }

    /// The sum of the squared deviations of all the ranks from (k + 1)/2.
    pub fn sum_of_squares(&self) -> f64 {
        let mean = (self.items() as f64 + 1.0) / 2.0;
        self.blocks.iter().flatten().map(|rank| (rank - mean).powi(2)).sum()
    }

    /// The sum of the squared deviations of the rank totals from their mean.
    pub fn spread(&self) -> f64 {
        self.totals().iter().map(|total| (total - self.mean_total()).powi(2)).sum()
    }

    /// Kendall's W, corrected for ties.
    pub fn kendall_w(&self) -> f64 {
        self.spread() / (self.blocks.len() as f64 * self.sum_of_squares())
    }

    /// Friedman's Q = m(k − 1) W.
    pub fn friedman_q(&self) -> f64 {
        (self.items() - 1) as f64 * self.spread() / self.sum_of_squares()
    }

    /// The upper tail of Q, with the exact moments of Q if they were used.
    ///
    /// # Errors
    /// There is only one block, or the inference cannot be carried out.
    pub fn concordance(&self, inference: &Inference) -> Result<(Verdict, Option<Moments>)> {
        let shape = Blocks::squared_differences(&self.blocks, None)?;
        let df = (self.items() - 1) as f64;
        let verdict =
            Test::new(&shape, Sides::Upper).asymptotic(self.friedman_q(), ChiSquare::new(df)?).run(inference)?;
        if verdict.method() != Method::Moments {
            return Ok((verdict, None));
        }
        let agreement = shape.agreement_moments(&inference.settings().limits)?;
        Ok((verdict, Some(agreement.affine(df * (self.blocks.len() - 1) as f64, df))))
    }
}
