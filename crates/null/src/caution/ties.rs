//! Ties that make an estimate or a map say less than it seems to.

use crate::{Interval, Verdict};

/// With fewer zeros than this share, the test and the estimate see nearly the same data.
const MANY_ZEROS: f64 = 0.1;

/// A choice among equals at fewer than this share of the locations hardly moves an index.
const MANY_TIED_LOCATIONS: f64 = 0.01;

/// Warns where `zeros` among `n` differences hold the `estimate` at `mu` against the `verdict` of a test that gives them
/// no sign, or shrink the `interval` to that point.
pub fn zeros_in_estimate(
    zeros: usize,
    n: usize,
    mu: f64,
    (estimate, interval): (f64, Option<Interval>),
    level: f64,
    verdict: &Verdict,
) -> Option<String> {
    let rejects = verdict.p_value().is_ok_and(|p_value| p_value.value() <= 1.0 - level);
    let holds_mu = interval.is_some_and(|interval| (interval.low..=interval.high).contains(&mu));
    let is_point = interval.is_some_and(|interval| interval.low == interval.high);
    // An interval that merely ends at `mu` is usual on a short scale, so that counts only where most values are zeros.
    let is_held = estimate == mu || (2 * zeros > n && holds_mu);
    (is_held && (rejects || is_point) && zeros as f64 >= MANY_ZEROS * n as f64).then(|| {
        format!(
            "{zeros} of the {n} values equal {mu}: the test drops these zeros, but the estimate and its interval \
             keep them; report their share, and the estimate without them or the mean from one-sample"
        )
    })
}

/// Warns where a rank test rejects at the confidence `level`, though the median `shift` is the null value `mu`.
pub fn tied_shift(shift: f64, mu: f64, p_value: Option<f64>, level: f64) -> Option<String> {
    (shift == mu && p_value? <= 1.0 - level).then(|| {
        format!(
            "so many values tie between the groups that a median difference is {mu} although the test finds a \
             shift; report the difference in means from two-sample, or the share of each value"
        )
    })
}

/// Warns if `tied` of `n` locations had to choose their last neighbour among equally distant ones.
pub fn tied_neighbors(tied: usize, n: usize) -> Option<String> {
    (tied as f64 >= MANY_TIED_LOCATIONS * n as f64).then(|| {
        format!(
            "at {tied} of {n} locations the last of the nearest neighbours ties with one left out, so the result \
             depends on the order of the rows; take the neighbours within a distance instead"
        )
    })
}
