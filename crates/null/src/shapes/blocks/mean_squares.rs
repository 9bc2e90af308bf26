//! The analysis of variance of objects by blocks.

use permstat_core::{Error, Result, Scaled};

use super::shape::by_object;

/// The mean squares of n objects scored by each of b blocks, in steps of [`unit`](Self::unit).
///
/// The deviations are formed in integers, so a mean square that should be 0 is.
///
/// ```
/// let squares = permstat_null::MeanSquares::new(&[[0.1, 0.2, 0.6], [0.3, 0.4, 0.8]], None)?;
/// assert_eq!((squares.objects, squares.blocks, squares.error), (14.0, 6.0, 0.0));
/// assert!((squares.unit - 0.01).abs() < 1e-15);
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct MeanSquares {
    /// Between the objects, on n − 1 degrees of freedom.
    pub objects: f64,
    /// Within the objects, on n(b − 1).
    pub within: f64,
    /// Between the blocks, on b − 1.
    pub blocks: f64,
    /// Of the residuals, on (n − 1)(b − 1).
    pub error: f64,
    /// The factor that brings them to the units of the data. Their ratios are safe from overflow without it.
    pub unit: f64,
}

impl MeanSquares {
    /// From the same data as [`Blocks::squared_differences`](crate::Blocks::squared_differences).
    ///
    /// # Errors
    /// There are fewer than two blocks or objects, the lengths differ, or a score is not finite.
    pub fn new(blocks: &[impl AsRef<[f64]>], counts: Option<&[u64]>) -> Result<Self> {
        let scaled = Scaled::shifted(&by_object(blocks, counts)?)?;
        let count = |at: usize| i128::from(counts.map_or(1, |counts| counts[at]));
        let objects = || scaled.integers().chunks(blocks.len()).enumerate().map(|(at, scores)| (scores, count(at)));
        let n = objects().map(|object| object.1).sum::<i128>();
        let b = blocks.len() as i128;
        if n < 2 || n * b >= 1 << 62 {
            return Err(Error::data(format!("mean squares cannot be formed from {n} objects")));
        }
        let of_block = |block: usize| objects().map(|(scores, count)| count * i128::from(scores[block])).sum();
        let block_totals: Vec<i128> = (0..blocks.len()).map(of_block).collect();
        let grand: i128 = block_totals.iter().sum();
        let square = |deviation: i128| (deviation as f64 / (n * b) as f64).powi(2);
        let between_blocks = n as f64 * block_totals.iter().map(|total| square(b * total - grand)).sum::<f64>();
        let (mut between_objects, mut residual) = (0.0, 0.0);
        for (scores, count) in objects() {
            let effect = n * i128::from(scores.iter().sum::<i64>()) - grand;
            between_objects += (count * b) as f64 * square(effect);
            for (&score, total) in scores.iter().zip(&block_totals) {
                residual += count as f64 * square(n * b * i128::from(score) - effect - b * total);
            }
        }
        let n = n as f64;
        let b = b as f64;
        Ok(Self {
            objects: between_objects / (n - 1.0),
            within: (between_blocks + residual) / (n * (b - 1.0)),
            blocks: between_blocks / (b - 1.0),
            error: residual / ((n - 1.0) * (b - 1.0)),
            unit: scaled.unit().powi(2),
        })
    }
}
