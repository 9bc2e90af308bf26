//! Group sums of many variables in many arrangements, as a matrix product.

use permstat_core::{Result, check};
use permstat_moments::multiply_by_transpose;

use super::Batch;

/// This many variables are multiplied at once, so that their sums stay in the cache.
const VARIABLES_AT_ONCE: usize = 128;

/// For so few variables of so many observations, laying out a batch's weights costs more than the kernel saves.
const FEW_VARIABLES: usize = 4;
const LONG: usize = 1 << 15;

/// Sums of each of many variables over the groups of each of many arrangements.
///
/// Whole numbers whose absolute values add up to less than 2⁵³ are summed exactly, and so alike on every processor.
///
/// ```
/// use permstat_null::{Batch, WeightedSums};
///
/// let sums = WeightedSums::new(vec![1.0, 2.0, 4.0], 3)?;
/// let signs = [vec![1.0, -1.0]];
/// sums.evaluate(&Batch::of(&[0, 1, 0]), &signs, &[0], &mut |_, sum| assert_eq!(sum, [3.0]));
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct WeightedSums {
    columns: Vec<f64>,
    n: usize,
}

impl WeightedSums {
    /// From the variables, one after another, each of `n` observations.
    ///
    /// # Errors
    /// `n` is 0.
    pub fn new(columns: Vec<f64>, n: usize) -> Result<Self> {
        check::at_least(1, "observations", n)?;
        Ok(Self { columns, n })
    }

    /// The steps that one sum of every variable takes, for one arrangement.
    pub fn work(&self) -> f64 {
        self.columns.len() as f64 / 10.0 + 2.0 * self.n as f64
    }

    /// For each variable in `order`, calls `visit` with its number and its sums.
    ///
    /// Each of `weights` gives a weight to every entry that an arrangement can hold, 0 if it is too short. The sums
    /// are those under the first weights for every arrangement of `batch`, then those under the second, and so on.
    pub fn evaluate(
        &self,
        batch: &Batch,
        weights: &[Vec<f64>],
        order: &[usize],
        visit: &mut dyn FnMut(usize, &mut [f64]),
    ) {
        if self.n > LONG && order.len() <= FEW_VARIABLES {
            return self.evaluate_singly(batch, weights, order, visit);
        }
        let lanes = weights.len() * batch.count();
        let mut weighted = vec![0.0; lanes * self.n];
        let arrangements =
            weights.iter().flat_map(|weights| batch.iter().map(move |arrangement| (weights, arrangement)));
        for (lane, (weights, arrangement)) in weighted.chunks_mut(self.n).zip(arrangements) {
            lane.iter_mut()
                .zip(arrangement)
                .for_each(|(weight, &entry)| *weight = weights.get(entry).copied().unwrap_or(0.0));
        }
        let mut columns = Vec::new();
        let mut sums = Vec::new();
        for variables in order.chunks(VARIABLES_AT_ONCE) {
            columns.clear();
            variables
                .iter()
                .for_each(|&variable| columns.extend_from_slice(&self.columns[variable * self.n..][..self.n]));
            multiply_by_transpose(&columns, &weighted, self.n, &mut sums);
            variables.iter().zip(sums.chunks_mut(lanes.max(1))).for_each(|(&variable, sums)| visit(variable, sums));
        }
    }

    /// As [`evaluate`](Self::evaluate), with the weights of one arrangement at a time.
    fn evaluate_singly(
        &self,
        batch: &Batch,
        weights: &[Vec<f64>],
        order: &[usize],
        visit: &mut dyn FnMut(usize, &mut [f64]),
    ) {
        let mut sums = Vec::with_capacity(weights.len() * batch.count());
        for &variable in order {
            let column = &self.columns[variable * self.n..][..self.n];
            sums.clear();
            for weights in weights {
                let weight = |entry: usize| weights.get(entry).copied().unwrap_or(0.0);
                let sum = |arrangement: &[usize]| {
                    arrangement.iter().zip(column).map(|(&entry, value)| weight(entry) * value).sum::<f64>()
                };
                sums.extend(batch.iter().map(sum));
            }
            visit(variable, &mut sums);
        }
    }
}
