//! The sizes of the blocks of equal values.

use std::ops::Range;
use std::sync::Arc;

/// The sizes t of the blocks of equal values of a variable, lowest value first. An untied value is a block of 1.
///
/// ```
/// use permstat_ranks::Ties;
///
/// let ties = Ties::from_sizes([1, 3, 1]);
/// assert_eq!(ties.tied_pairs(), 3);
/// assert_eq!(ties.correction(), 0.8);
/// assert_eq!(ties.doubled_midranks().collect::<Vec<_>>(), [2, 6, 10]);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Ties {
    /// Shared, since without ties there are as many as observations.
    sizes: Arc<Vec<u64>>,
    n: u64,
    /// The places, in ascending order, of the blocks of two or more.
    tied: Vec<Range<u64>>,
}

/// Sizes are capped so that a doubled rank fits an `i64`.
const MAX_TOTAL: u64 = 1 << 61;

impl Ties {
    /// From the sizes, such as the margin of a table. Zeros are dropped, and so is any excess of the total over 2⁶¹.
    pub fn from_sizes(sizes: impl Into<Vec<u64>>) -> Self {
        let mut sizes = sizes.into();
        let mut n = 0;
        let mut tied = Vec::new();
        sizes.retain_mut(|size| {
            *size = (*size).min(MAX_TOTAL - n);
            if *size > 1 {
                tied.push(n..n + *size);
            }
            n += *size;
            *size > 0
        });
        Self { sizes: Arc::new(sizes), n, tied }
    }

    /// The sizes, lowest value first.
    pub fn sizes(&self) -> &[u64] {
        &self.sizes
    }

    /// The number of observations.
    pub fn n(&self) -> u64 {
        self.n
    }

    /// The number of distinct values.
    pub fn distinct(&self) -> usize {
        self.sizes.len()
    }

    /// Whether any two values are equal.
    pub fn any(&self) -> bool {
        self.sizes.len() as u64 != self.n
    }

    /// The number of pairs of equal values, Σ t(t − 1)/2.
    pub fn tied_pairs(&self) -> u128 {
        self.tied.iter().map(|block| pairs_of(block.end - block.start)).sum()
    }

    /// The places of the blocks of two or more, counted from 0 in ascending order.
    pub(crate) fn tied_blocks(&self) -> &[Range<u64>] {
        &self.tied
    }

    /// The number of pairs of unequal values.
    pub fn untied_pairs(&self) -> u128 {
        pairs_of(self.n) - self.tied_pairs()
    }

    /// Σ (t³ − t).
    pub fn cubic_sum(&self) -> f64 {
        self.tied.iter().fold(0.0, |sum, block| sum + cubic(block.end - block.start))
    }

    /// The factor 1 − Σ(t³ − t)/(n³ − n) by which ties lower the variance of the ranks. It is 1 for n < 2.
    pub fn correction(&self) -> f64 {
        if self.n < 2 { 1.0 } else { 12.0 * self.sum_of_squares() / cubic(self.n) }
    }

    /// The sum of squared deviations of the midranks from (n + 1)/2.
    pub fn sum_of_squares(&self) -> f64 {
        let all = cubic(self.n);
        let tied = self.cubic_sum();
        if tied <= all / 2.0 {
            return (all - tied) / 12.0;
        }
        // Summing the squares themselves avoids the cancellation in n³ − Σt³ when one block holds nearly all.
        let squares = self.centered_midranks().map(|rank| rank as f64 * rank as f64);
        squares.zip(self.sizes()).map(|(square, &size)| square * size as f64).sum::<f64>() / 4.0
    }

    /// The variance s² of the midranks, with divisor n − 1: n(n + 1)/12 without ties, and 0 for n < 2.
    pub fn rank_variance(&self) -> f64 {
        self.sum_of_squares() / (self.n.max(2) - 1) as f64
    }

    /// Twice the midrank of each block.
    pub fn doubled_midranks(&self) -> impl Iterator<Item = i64> {
        self.sizes.iter().scan(0, |below, &size| {
            *below += size as i64;
            Some(2 * *below - size as i64 + 1)
        })
    }

    /// For each block, the number of values below it less the number above it: 2r − (n + 1).
    pub fn centered_midranks(&self) -> impl Iterator<Item = i64> {
        self.doubled_midranks().map(|rank| rank - self.n as i64 - 1)
    }

    /// The permutation covariance of two sums Σ_{i<j} b_ij sign(y_i − y_j), where y has these ties and each
    /// matrix of weights is antisymmetric (Daniels, 1944).
    ///
    /// `cell_products` is Σ_i Σ_j b_ij b′_ij, and `row_products` is Σ_i (Σ_j b_ij)(Σ_j b′_ij).
    #[doc(hidden)]
    pub fn sign_covariance(&self, cell_products: f64, row_products: f64) -> f64 {
        let n = self.n as f64;
        let cells = 2.0 * self.untied_pairs() as f64;
        let rows = 4.0 * self.sum_of_squares();
        let of_pairs = cells * cell_products / (2.0 * n * (n - 1.0));
        let of_triples = (rows - cells) * (row_products - cell_products) / cubic(self.n.max(1) - 1);
        match self.n {
            0 | 1 => 0.0,
            2 => of_pairs,
            _ => of_pairs + of_triples,
        }
    }

    /// The permutation variance of Kendall's S between two variables with these ties and the `other`'s.
    pub fn kendall_variance(&self, other: &Self) -> f64 {
        self.sign_covariance(2.0 * other.untied_pairs() as f64, 4.0 * other.sum_of_squares())
    }
}

pub(crate) fn pairs_of(size: u64) -> u128 {
    u128::from(size) * u128::from(size.saturating_sub(1)) / 2
}

fn cubic(size: u64) -> f64 {
    let size = size as f64;
    (size - 1.0) * size * (size + 1.0)
}
