//! Sampling with replacement.

use permstat_core::{Error, Grouping, Result};

use crate::{Replicates, Resampling, Stream};

/// How often a sample is drawn again before its statistic is taken to be hopelessly undefined.
const REDRAWS: usize = 1000;

/// The bootstrap of any statistic.
///
/// ```
/// use permstat_resample::{Bootstrap, Resampling};
///
/// let data = [2.1, 3.4, 1.9, 5.6, 4.2, 3.3, 2.8, 4.9];
/// let mean = |sample: &[usize]| sample.iter().map(|&i| data[i]).sum::<f64>() / sample.len() as f64;
/// let replicates = Bootstrap::new(data.len()).replicates(&Resampling::new(9_999), 10.0, || mean)?;
/// let (low, high) = replicates.percentile_interval(0.025);
/// assert!((low - 2.7).abs() < 0.1 && (high - 4.4).abs() < 0.1);
/// # Ok::<(), permstat_resample::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Bootstrap {
    strata: Vec<Vec<usize>>,
    n: usize,
}

impl Bootstrap {
    /// Draws n of `n` observations.
    pub fn new(n: usize) -> Self {
        Self { strata: vec![(0..n).collect()], n }
    }

    /// Replaces each observation by one of its own group.
    pub fn within(groups: &Grouping) -> Self {
        Self { strata: groups.members(), n: groups.n() }
    }

    /// Fills `sample` with the observation that is drawn in the place of each.
    pub fn draw(&self, stream: &mut Stream, sample: &mut Vec<usize>) {
        sample.resize(self.n, 0);
        for members in &self.strata {
            for &place in members {
                sample[place] = members[stream.below(members.len())];
            }
        }
    }

    /// The statistic of each resample. A sample for which it is NaN is drawn again.
    ///
    /// `statistic` sets up scratch space and returns the function of a sample, which takes `work` steps.
    ///
    /// # Errors
    /// There are no resamples or too many to keep, the statistic is nearly always NaN, or the work is cancelled.
    pub fn replicates<F: FnMut(&[usize]) -> f64>(
        &self,
        resampling: &Resampling,
        work: f64,
        statistic: impl Fn() -> F + Sync + Send,
    ) -> Result<Replicates> {
        let sampler = || {
            let mut statistic = statistic();
            let mut sample = Vec::new();
            move |stream: &mut Stream| {
                let attempt = |_| {
                    self.draw(stream, &mut sample);
                    statistic(&sample)
                };
                (0..REDRAWS).map(attempt).find(|value| !value.is_nan()).unwrap_or(f64::NAN)
            }
        };
        let work = work + 3.0 * self.n as f64;
        resampling.identify(|| Ok(vec![sampler()(&mut resampling.stream(0))]))?;
        let values = resampling.line_up(1, |own| own.collect(work, sampler))?;
        if values.iter().any(|value| value.is_nan()) {
            return Err(Error::data("the statistic is undefined in nearly every bootstrap sample"));
        }
        Replicates::new(values)
    }
}
