//! Sums with random signs.

use super::mask_sums::{MaskSums, trim};
use crate::Stream;

/// Draws Σ ± aᵢ with independent, equally likely signs.
///
/// Which terms a stream flips depends only on their number. The absolute values must add up to less than 2⁶³.
///
/// ```
/// use permstat_resample::Stream;
/// use permstat_resample::linear::SignSampler;
///
/// let sum = SignSampler::new(&[1, 10]).drawing()(&mut Stream::new(1, 0));
/// assert!([9, 11].contains(&sum.abs()));
/// ```
#[derive(Debug, Clone)]
pub struct SignSampler {
    sums: MaskSums,
    n: usize,
    total: i128,
}

impl SignSampler {
    /// For these terms.
    pub fn new(terms: &[i64]) -> Self {
        let total = terms.iter().map(|&term| i128::from(term)).sum();
        Self { sums: MaskSums::new(terms, terms.len()), n: terms.len(), total }
    }

    /// The steps that one draw takes.
    pub fn work(&self) -> f64 {
        15.0 + self.n as f64 / 32.0 + self.sums.work()
    }

    /// The function that draws a sum. It owns its scratch space, and depends on the stream alone.
    pub fn drawing(&self) -> impl FnMut(&mut Stream) -> i128 {
        let mut flips = vec![0; self.n.div_ceil(64)];
        move |stream| {
            flips.fill_with(|| stream.bits());
            trim(&mut flips, self.n);
            self.total - 2 * i128::from(self.sums.sum(&flips))
        }
    }
}
