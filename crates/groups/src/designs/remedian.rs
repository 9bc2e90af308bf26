//! The median of medians.

use permstat_core::{Error, Result, check, describe};
use permstat_null::{Inference, Method, Outcome};
use permstat_ranks::weighted_median;

/// The remedian (Rousseeuw & Bassett 1990): a robust centre from one pass, with a buffer of b values for each level.
///
/// Each full run of b values, in the order given, is replaced by its median, and so on with the medians. What is left at
/// each level weighs b to the power of the level in a last weighted median. [`MedianStable`](crate::MedianStable) is its
/// limit law.
///
/// ```
/// use permstat_groups::{Inference, Remedian};
///
/// let values = [1.0, 9.0, 2.0, 7.0, 8.0, 3.0, 4.0, 5.0, 600.0];
/// assert_eq!(Remedian::new(&values).estimate(&Inference::default())?.estimate()?, 5.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Remedian<'a> {
    values: &'a [f64],
    base: usize,
}

impl<'a> Remedian<'a> {
    /// Of `values`, in runs of three.
    pub fn new(values: &'a [f64]) -> Self {
        Self { values, base: 3 }
    }

    /// Sets the length of a run, which must be odd.
    #[must_use]
    pub fn base(mut self, base: usize) -> Self {
        self.base = base;
        self
    }

    /// Computes the estimate.
    ///
    /// # Errors
    /// There are no values or one is not finite, or the base is not an odd number of at least 3.
    pub fn estimate(&self, inference: &Inference) -> Result<Outcome<()>> {
        inference.method_among(&[Method::None])?;
        check_base("base", self.base)?;
        check::at_least(1, "observations", self.values.len())?;
        check::finite("the data", self.values)?;
        let mut levels: Vec<Vec<f64>> = vec![Vec::new(); self.values.len().ilog(self.base) as usize + 1];
        for &value in self.values {
            let mut carried = value;
            for buffer in &mut levels {
                buffer.push(carried);
                if buffer.len() < self.base {
                    break;
                }
                carried = describe::median(buffer);
                buffer.clear();
            }
        }
        let weighted = (0..)
            .zip(&levels)
            .flat_map(|(level, buffer)| buffer.iter().map(move |&value| (value, (self.base as u128).pow(level))));
        let (values, weights): (Vec<f64>, Vec<u128>) = weighted.unzip();
        let remedian = weighted_median(&values, &weights)?;
        Ok(Outcome::new(format!("Remedian to base {}", self.base), self.values.len(), ())
            .with_statistic("remedian", remedian)
            .with_estimate("centre", remedian))
    }
}

pub(super) fn check_base(setting: &'static str, base: usize) -> Result<()> {
    if base >= 3 && base % 2 == 1 {
        Ok(())
    } else {
        Err(Error::setting(setting, format!("must be odd and at least 3, not {base}")))
    }
}
