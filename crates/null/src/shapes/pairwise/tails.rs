//! The tails of a sum that is computed in floating point.

use permstat_core::{Center, Probability, Region, Result, Tail};
use permstat_moments::{Curve, Law, Moments};

/// The bounds (low, high) from which a sum is as extreme as `observed`, or within `tolerance` of that.
pub(super) fn bounds(tail: Tail, observed: f64, tolerance: f64, mean: impl FnOnce() -> f64) -> Result<(f64, f64)> {
    // A region refuses the rules that bounds cannot express.
    Region::new(tail, 0, Center::ZERO)?;
    Ok(match tail {
        Tail::Upper => (f64::NEG_INFINITY, observed - tolerance),
        Tail::Lower => (observed + tolerance, f64::INFINITY),
        Tail::Both(_) => {
            let mirror = 2.0 * mean() - observed;
            (observed.min(mirror) + tolerance, observed.max(mirror) - tolerance)
        }
    })
}

/// The tail of the Pearson type III curve with these `moments`; 1 if there is no variance.
pub(super) fn fitted(tail: Tail, observed: f64, moments: &Moments) -> Result<Probability> {
    Region::new(tail, 0, Center::ZERO)?;
    let varies = moments.variance() > 0.0;
    Ok(if varies { Curve::pearson_iii(moments).tail(observed, tail) } else { Probability::ONE })
}
