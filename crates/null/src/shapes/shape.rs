//! What a statistic must be able to do to get p-values.

use permstat_core::{Limits, Probability, Result, Tail};
use permstat_exact::{Counting, Share};
use permstat_resample::{Resampling, Tally};

use crate::{Ascent, Departure, NullSample, PValue};

/// An observed statistic together with its null distribution, which it can count, sample and perhaps approximate.
///
/// A [`Test`](crate::Test) forms the doubled two-sided p-value itself, so a shape is never asked for that tail. It
/// answers a tail that it cannot do with [`Error::Setting`](crate::Error::Setting), as
/// [`Region::new`](permstat_core::Region::new) does. An approximation that it does not have is `Ok(None)`.
pub trait Shape: Sync {
    /// The share of all arrangements that are in the tail.
    ///
    /// # Errors
    /// [`Error::BeyondReach`](crate::Error::BeyondReach), and promptly: [`Method::Auto`](crate::Method::Auto) finds
    /// out whether this is cheap by calling it with low limits.
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share>;

    /// The count of random arrangements that are in the tail.
    ///
    /// # Errors
    /// The work is cancelled.
    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally>;

    /// The cost of one resample, in steps of about a nanosecond.
    fn work_per_resample(&self) -> f64;

    /// The tail of a curve with the exact moments. It is 0 where the observed value is outside the curve's support.
    ///
    /// # Errors
    /// The moments are beyond the limits.
    fn moments(&self, _tail: Tail, _limits: &Limits) -> Result<Option<Probability>> {
        Ok(None)
    }

    /// The saddlepoint approximation of the tail.
    ///
    /// # Errors
    /// It is beyond the limits, or does not apply to these data.
    fn saddlepoint(&self, _tail: Tail, _limits: &Limits) -> Result<Option<Probability>> {
        Ok(None)
    }

    /// An estimate of the tail by multilevel splitting, with a `population` of the given size or the default. It is
    /// an [upper bound](PValue::is_upper_bound) if the work limit is met on the way.
    ///
    /// # Errors
    /// It is beyond the limits, or cancelled.
    fn splitting(&self, _tail: Tail, _seed: u64, _population: Option<u64>, _limits: &Limits) -> Result<Option<PValue>> {
        Ok(None)
    }

    /// As [`splitting`](Self::splitting), on the terms of `ascent`.
    #[doc(hidden)]
    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        self.splitting(tail, ascent.seed, None, &ascent.allowance())
    }

    /// The nanoseconds that a step of [`work_per_resample`](Self::work_per_resample) was measured to take. The count
    /// itself stays, since released results rest on it. A pace below 1 only keeps `auto` at 9,999 resamples for longer.
    #[doc(hidden)]
    fn pace(&self) -> f64 {
        1.0
    }

    /// As [`pace`](Self::pace), for the steps of the exact method. `auto` allows it so many times fewer.
    #[doc(hidden)]
    fn exact_pace(&self) -> f64 {
        1.0
    }

    /// How far the law is from its limit, if that can be told from the scores.
    #[doc(hidden)]
    fn departure(&self) -> Option<Departure> {
        None
    }

    /// Whether the saddlepoint, if there is one, is good to about 1%, so that `auto` puts it before all else in a far
    /// tail. One that rests on bins, strata or directions is good to tens of percent, as splitting is.
    #[doc(hidden)]
    fn has_sharp_saddlepoint(&self) -> bool {
        true
    }

    /// The statistic of random arrangements, for a figure.
    ///
    /// # Errors
    /// The work is cancelled.
    fn sample(&self, _resampling: &Resampling) -> Result<Option<NullSample>> {
        Ok(None)
    }
}
