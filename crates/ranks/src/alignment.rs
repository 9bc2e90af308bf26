//! Removing the effects of blocks before ranking.

use permstat_core::{Grouping, Result, check, decimal};

use crate::WalshAverages;

/// Values less the Hodges-Lehmann estimate of their own block (Hodges and Lehmann, 1962).
///
/// The subtraction is exact in decimals, so values of different blocks tie when they should.
///
/// ```
/// use permstat_ranks::{Aligned, Grouping};
///
/// let aligned = Aligned::new(&[0.1, 0.3, 5.2, 5.4], &Grouping::from_sizes(&[2, 2]))?;
/// assert_eq!(aligned.centers(), [0.2, 5.3]);
/// assert_eq!(aligned.values(), [-0.1, 0.1, -0.1, 0.1]);
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Aligned {
    values: Vec<f64>,
    centers: Vec<f64>,
}

impl Aligned {
    /// Aligns `values` within `blocks`.
    ///
    /// # Errors
    /// The lengths differ, a block is empty, or a value is NaN or infinite, before or after the subtraction.
    pub fn new(values: &[f64], blocks: &Grouping) -> Result<Self> {
        blocks.check(values.len(), 1)?;
        check::finite("the data", values)?;
        let centers = blocks
            .split(values.iter().copied())
            .iter()
            .map(|block| Ok(WalshAverages::new(block)?.median()))
            .collect::<Result<Vec<f64>>>()?;
        let align = |(&value, &block): (&f64, &usize)| decimal::difference(value, centers[block]);
        let values: Vec<f64> = values.iter().zip(blocks.codes()).map(align).collect();
        check::finite("the aligned data", &values)?;
        Ok(Self { values, centers })
    }

    /// The aligned values, in the order given.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// What was subtracted from each block, in the order of the labels.
    pub fn centers(&self) -> &[f64] {
        &self.centers
    }
}
