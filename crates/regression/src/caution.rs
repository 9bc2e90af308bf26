//! Where the large-sample tests of the fits were found, by simulation, to reject too often.

use permstat_core::describe;

use crate::Method;

/// The observations for each coefficient that a standard error from a local density needs.
const PER_COEFFICIENT: usize = 100;

/// The warning for a fit of so many `coefficients` to the response `y`, if it is small or heavily tied.
pub(crate) fn small_or_tied(method: Method, y: &[f64], coefficients: usize) -> Option<&'static str> {
    let is_small = method != Method::None && y.len() < PER_COEFFICIENT * coefficients;
    let small =
        "with under 100 observations per coefficient, the p-values can be too small and the intervals too short";
    is_small.then_some(small).or_else(|| tied(method, y))
}

/// The warning for a response `y` of which a tenth or more is one repeated value, so that it has no density.
pub(crate) fn tied(method: Method, y: &[f64]) -> Option<&'static str> {
    let commonest = describe::sorted(y).chunk_by(f64::eq).map(<[f64]>::len).max().unwrap_or(0);
    (!matches!(method, Method::None | Method::Exact | Method::Resample | Method::Splitting)
        && commonest > 2
        && 10 * commonest >= y.len())
    .then_some("the response is heavily tied, so the p-values can be too small and the intervals too short")
}
