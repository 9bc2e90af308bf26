//! The interval of the slope, by inverting the plain fit.

use permstat_core::{Tail, TwoSided};
use permstat_moments::{Curve, Law, Moments, PowerSums, find_root};
use permstat_null::Interval;

use super::design::{Feature, centered_sums};
use super::kernels::dot;

/// The first step from the estimate, in standard errors, and the factor by which the distance then grows.
const STEP: (f64, f64) = (0.25, 1.15);

/// So many standard errors away, y − bx is x for all purposes, and the p-value changes no more.
const FARTHEST: f64 = 1e7;

/// A standard error below this share of the slope is the rounding error of points on a line.
const ON_A_LINE: f64 = 1e-13;

/// The slopes b nearest to the estimate at which the doubled p-value of x against y − bx falls to 1 − `level`.
/// There is none if the estimate itself is rejected, as it can be at a very low level.
pub(super) fn of_slope(feature: &Feature, level: f64) -> Option<Interval> {
    let strata = &feature.design.strata;
    let estimate = feature.slope();
    let error = feature.standard_error();
    let x_sums: Vec<PowerSums> = strata.iter().map(|places| centered_sums(&feature.x[places.clone()])).collect();
    let excess = |y: &[f64]| {
        let parts =
            strata.iter().zip(&x_sums).map(|(places, x)| Moments::linear(x, &centered_sums(&y[places.clone()])));
        Curve::four_moments(&parts.sum()).tail(dot(feature.x, y), Tail::Both(TwoSided::Doubled)).value() - (1.0 - level)
    };
    let interval = |[low, high]: [f64; 2]| Interval::new(feature.unscaled(low), feature.unscaled(high), level);
    if error <= ON_A_LINE * estimate.abs() {
        // Every other slope leaves a multiple of x, and they all have one p-value.
        let reach = if excess(feature.x) > 0.0 { f64::INFINITY } else { 0.0 };
        return Some(interval([estimate - reach, estimate + reach]));
    }
    let end = |side: f64| {
        let slope = |distance: f64| estimate + side * distance * error;
        let excess_at = |distance: f64| excess(&feature.errors(slope(distance)));
        let mut near = 0.0;
        let mut far = STEP.0;
        while far < FARTHEST && excess_at(far) > 0.0 {
            (near, far) = (far, far * STEP.1);
        }
        find_root(excess_at, near, far).map_or(side * f64::INFINITY, slope)
    };
    (excess(&feature.errors(estimate)) > 0.0).then(|| interval([-1.0, 1.0].map(end)))
}
