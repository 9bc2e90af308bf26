//! Kashlak and Yuan's (2020) computation-free formulas, for weights of 0 and 1.

use permstat_core::Probability;
use permstat_moments::{Beta, Law, ln_beta};

use super::others::Others;
use super::shape::Neighborhood;
use crate::Result;
use crate::map::{Index, Map};

/// The sub-Gaussian value (their 3.1) and the p-value (3.2) of one location. `is_flat` says that its L is all 0.
pub(super) fn local(shape: &Neighborhood, is_flat: bool) -> Result<(f64, Probability)> {
    let others = shape.values.n;
    let spread = shape.values.second / shape.values.n;
    let fewer = (shape.weights.len() as f64).min(others - shape.weights.len() as f64);
    if is_flat || fewer == 0.0 || spread == 0.0 {
        return Ok((1.0, Probability::ONE));
    }
    let exponent = fewer * ((shape.sum - shape.moments.mean()) / (others - fewer)).powi(2) / (2.0 * spread);
    let size = others * (others - fewer) / (fewer * fewer);
    let factor = (size / std::f64::consts::PI).sqrt() * ln_beta(size, 0.5).exp();
    Ok(((-exponent).exp(), Beta::new(0.5, size)?.upper_tail(-(-exponent).exp_m1()).times(factor)))
}

/// The sum of the locations' deviations from their means, and their v² (Theorem 3.2).
pub(crate) fn bound_parts(map: &Map) -> (f64, f64) {
    let others = Others::new(map);
    (0..map.z.len()).fold((0.0, 0.0), |(excess, variance), location| {
        let ones = vec![1.0; map.request.weights.neighbors(location).len()];
        let shape = Neighborhood::new(&others, location, &ones, None);
        let count = ones.len() as f64;
        let slope = if map.request.index == Index::Moran { map.z[location] } else { 1.0 };
        let others = shape.values.n;
        let spread = slope * slope * shape.values.second / others;
        (excess + slope * (shape.sum - shape.moments.mean()), variance + count * (others - count) * spread / others)
    })
}
