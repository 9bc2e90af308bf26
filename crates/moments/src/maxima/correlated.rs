//! The upper tail of the largest of several correlated standard normals.
//!
//! The event is split by the first variable that reaches the threshold. Each part is integrated by Genz's (1992)
//! separation of variables, starting from that variable, so the error is small relative to a tiny tail too. The
//! points are Richtmyer's, so no seed is involved.

use permstat_core::{Probability, parallel};

use crate::{Law, Normal, dot};

/// A variable with less variance than this left unexplained is a combination of those before it.
const DEPENDENT: f64 = 1e-10;

/// From here on the tail is a fixed multiple of that of one variable.
const FAR: f64 = 25.0;

/// P(max Z ≥ `threshold`) for `count` standard normals with this `correlation`, which may be singular. The error is
/// below 5e-4 for a dozen variables, and about 1e-3 for thirty.
///
/// ```
/// let independent = |i, j| f64::from(i == j);
/// assert!((permstat_moments::upper_tail_of_maximum(0.0, 3, independent).value() - 0.875).abs() < 1e-12);
/// ```
pub fn upper_tail_of_maximum(
    threshold: f64,
    count: usize,
    correlation: impl Fn(usize, usize) -> f64 + Sync,
) -> Probability {
    let near = threshold.min(FAR);
    // There are `count` integrals in up to `count` variables, so this holds the normal tails to some millions.
    let points = (10_000_000 / count.saturating_mul(count).max(1)).clamp(128, 16_384);
    let first_to_reach = |last: usize| {
        // With its sign reversed, the variable that reaches the threshold has an upper limit like the others.
        // Its nearest neighbours come next, as they constrain it most.
        let signed = |row: usize| (last - row, if row == 0 { -1.0 } else { 1.0 });
        let covariance = |i: usize, j: usize| {
            let (first, sign) = signed(i);
            let (second, other_sign) = signed(j);
            sign * other_sign * correlation(first, second)
        };
        let limits: Vec<f64> = (0..=last).map(|row| signed(row).1 * near).collect();
        chance_below(&limits, covariance, points)
    };
    let total: f64 = parallel::map(count, first_to_reach).into_iter().sum();
    // The maximum reaches the threshold at least as often as one variable does.
    Normal.upper_tail(threshold).times((total / Normal.upper_tail(near).value()).max(1.0))
}

/// A limit on a combination of independent normals, the last of which has a coefficient that is not 0.
struct Constraint {
    coefficients: Vec<f64>,
    limit: f64,
}

/// The constraints by their last variable, from a Cholesky factor without its null columns.
fn separated(limits: &[f64], covariance: impl Fn(usize, usize) -> f64) -> Vec<Vec<Constraint>> {
    let mut stages = Vec::<Vec<Constraint>>::new();
    let mut pivots = Vec::new();
    for (row, &limit) in limits.iter().enumerate() {
        // The row's variable as a combination of the independent normals so far. The first constraint of a stage is
        // the row that brought its normal in.
        let mut coefficients = Vec::new();
        for (stage, &pivot) in stages.iter().zip(&pivots) {
            let earlier = &stage[0].coefficients;
            coefficients.push((covariance(row, pivot) - dot(&coefficients, earlier)) / earlier[coefficients.len()]);
        }
        let unexplained = 1.0 - dot(&coefficients, &coefficients);
        if unexplained > DEPENDENT {
            coefficients.push(unexplained.sqrt());
            pivots.push(row);
            stages.push(Vec::new());
        }
        let last = coefficients.iter().rposition(|coefficient| coefficient.powi(2) > DEPENDENT).unwrap_or(0);
        coefficients.truncate(last + 1);
        stages[last].push(Constraint { coefficients, limit });
    }
    stages
}

/// The chance that normals with this `covariance` are all below their `limits`, as a mean over so many `points`.
fn chance_below(limits: &[f64], covariance: impl Fn(usize, usize) -> f64, points: usize) -> f64 {
    let stages = separated(limits, covariance);
    let primes = (2u32..).filter(|&number| (2..=number.isqrt()).all(|divisor| number % divisor != 0));
    let strides: Vec<f64> = primes.take(stages.len()).map(|prime| f64::from(prime).sqrt()).collect();
    let mut drawn = Vec::with_capacity(stages.len());
    let at_point = |point: usize| {
        drawn.clear();
        let mut chance = 1.0;
        // Given the normals `drawn`, a stage's constraints leave an interval for the next. Its mass is a factor of the
        // chance, and the point's next coordinate picks a value within it.
        for (stage, stride) in stages.iter().zip(&strides) {
            let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
            for Constraint { coefficients, limit } in stage {
                let coefficient = coefficients[drawn.len()];
                let bound = (limit - dot(&drawn, coefficients)) / coefficient;
                if coefficient > 0.0 { high = high.min(bound) } else { low = low.max(bound) }
            }
            let below = if low.is_finite() { Normal.lower_tail(low).value() } else { 0.0 };
            let mass = (Normal.lower_tail(high).value() - below).max(0.0);
            chance *= mass;
            if chance == 0.0 || drawn.len() + 1 == stages.len() {
                break;
            }
            // Folding the unit interval makes the integrand periodic, which such points reward.
            let share = (2.0 * ((point as f64 + 0.5) * stride).fract() - 1.0).abs();
            // At 38 the normal tail is about to underflow, and an infinite value would make the next bound NaN.
            drawn.push(Normal.quantile(below + share * mass).clamp(-38.0, 38.0));
        }
        chance
    };
    (0..points).map(at_point).sum::<f64>() / points as f64
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    fn tail(threshold: f64, count: usize, correlation: impl Fn(usize, usize) -> f64 + Sync) -> Probability {
        upper_tail_of_maximum(threshold, count, |i, j| if i == j { 1.0 } else { correlation(i, j) })
    }

    #[test]
    fn known_tails() {
        let single = Normal.upper_tail(1.0).value();
        assert!((tail(1.0, 4, |_, _| 0.0).value() - 1.0 + (1.0 - single).powi(4)).abs() < 1e-12);
        assert!((tail(0.0, 6, |_, _| 0.5).value() - 6.0 / 7.0).abs() < 2e-4);
        assert!((tail(1.0, 3, |_, _| 1.0).value() - single).abs() < 1e-12);
        assert!((tail(50.0, 2, |_, _| -1.0).ln() - Normal.upper_tail(50.0).times(2.0).ln()).abs() < 1e-9);
    }

    #[test]
    fn four_directions_in_a_plane_bound_a_square() {
        let found = tail(1.0, 4, |i, j| (TAU * (i as f64 - j as f64) / 4.0).cos()).value();
        assert!((found - 1.0 + (1.0 - 2.0 * Normal.upper_tail(1.0).value()).powi(2)).abs() < 1e-9);
    }
}
