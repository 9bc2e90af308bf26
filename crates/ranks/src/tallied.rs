//! Ranks and differences of observations that are given by their counts.

use permstat_core::{Result, decimal};

use crate::sort::least_double;
use crate::sorted_sums::SortedSums;
use crate::{Ranking, Ties};

/// Twice the distance from the middle rank for each of the `values`, which stands for its count; and their ties.
///
/// # Errors
/// A value is NaN or infinite.
#[doc(hidden)]
pub fn tallied_ranks(values: &[f64], counts: &[u64]) -> Result<(Vec<i64>, Ties)> {
    let ranking = Ranking::new(values)?;
    let mut sizes = vec![0; ranking.ties().distinct()];
    ranking.codes().iter().zip(counts).for_each(|(&code, count)| sizes[code as usize] += count);
    let ties = Ties::from_sizes(sizes);
    let centered: Vec<i64> = ties.centered_midranks().collect();
    Ok((ranking.codes().iter().map(|&code| centered[code as usize]).collect(), ties))
}

/// As [`Differences`](crate::Differences), for finite values with positive counts. Each sample has fewer than 2³².
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct TalliedDifferences {
    sums: SortedSums,
    row_counts: Vec<u64>,
    /// The counts before each column, and last those of all.
    before_column: Vec<u64>,
}

impl TalliedDifferences {
    /// All x − y, from the values of each sample with their counts.
    pub fn new(x: &[(f64, u64)], y: &[(f64, u64)]) -> Self {
        let sorted = |sample: &[(f64, u64)], sign: f64| -> (Vec<f64>, Vec<u64>) {
            let mut sample: Vec<_> = sample.iter().map(|&(value, count)| (sign * value, count)).collect();
            sample.sort_by(|a, b| a.0.total_cmp(&b.0));
            sample.into_iter().unzip()
        };
        let (rows, row_counts) = sorted(x, 1.0);
        let (columns, counts) = sorted(y, -1.0);
        let mut before_column = vec![0];
        for count in counts {
            before_column.push(before_column[before_column.len() - 1] + count);
        }
        Self { sums: SortedSums { rows, columns, is_triangle: false }, row_counts, before_column }
    }

    /// The number of differences.
    pub fn count(&self) -> u64 {
        self.count_at_most(f64::INFINITY)
    }

    /// The `rank`-th smallest, counted from 1, if there is one.
    pub fn smallest(&self, rank: u64) -> Option<f64> {
        if !(1..=self.count()).contains(&rank) {
            return None;
        }
        // The least double with that many differences up to it is one of them.
        let limit = least_double(|limit| self.count_at_most(limit) >= rank);
        self.sums.find(limit).map(|(x, minus_y)| decimal::sum(&[x, minus_y]))
    }

    /// The median, or NaN if there is no difference.
    pub fn median(&self) -> f64 {
        let count = self.count();
        let [lower, upper] = [count.div_ceil(2), count / 2 + 1].map(|rank| self.smallest(rank).unwrap_or(f64::NAN));
        decimal::midpoint(lower, upper)
    }

    fn count_at_most(&self, limit: f64) -> u64 {
        let cuts = self.sums.cuts(|sum| sum <= limit);
        cuts.zip(&self.row_counts).map(|(cut, count)| count * self.before_column[cut]).sum()
    }
}
