//! The regularised incomplete gamma and beta functions, as (lower, upper) tails.

use std::f64::consts::TAU;

use permstat_core::Probability;
use permstat_core::combinatorics::stirling_series;

use super::{Law, Normal};

/// A guard against a series or fraction that never settles.
const MOST_TERMS: u32 = 50_000_000;

/// ln Γ(x).
pub fn ln_gamma(x: f64) -> f64 {
    libm::lgamma(x)
}

/// ln B(a, b).
pub fn ln_beta(a: f64, b: f64) -> f64 {
    let n = a + b;
    let stirling = stirling_error(a) + stirling_error(b) - stirling_error(n);
    stirling - a * (b / a).ln_1p() - b * (a / b).ln_1p() + 0.5 * (TAU * n / a / b).ln()
}

/// ln Γ(a + 1) less Stirling's approximation of it.
fn stirling_error(a: f64) -> f64 {
    if a < 20.0 {
        return ln_gamma(a + 1.0) - (a + 0.5) * a.ln() + a - 0.5 * TAU.ln();
    }
    stirling_series(a)
}

/// a ln(a/m) + m − a, without cancellation where a is near m (Loader 2000).
fn deviance(a: f64, m: f64) -> f64 {
    let v = (a - m) / (a + m);
    if v.abs() >= 0.1 {
        return a * (a.ln() - m.ln()) + m - a;
    }
    // ln(a/m) = 2 artanh v, whose first term cancels with m − a. As v² < 0.01, nine more reach the rounding.
    let series = (1..10).rev().fold(0.0, |sum, k| (sum + 1.0 / f64::from(2 * k + 1)) * v * v);
    (a - m) * v + 2.0 * a * v * series
}

/// `first` + a₁/(b₁ + a₂/(b₂ + …)), by Steed's method, which takes one division for each term.
///
/// No denominator of a convergent may be 0. Those of the tails below are positive.
fn continued_fraction(first: f64, mut term: impl FnMut(f64) -> (f64, f64)) -> f64 {
    let (a, b) = term(1.0);
    let mut ratio = 1.0 / b;
    let mut step = a / b;
    let mut value = first + step;
    for k in 2..MOST_TERMS {
        if step.abs() <= 1e-16 * value.abs() || value.is_nan() {
            break;
        }
        let (a, b) = term(k.into());
        let carried = a * ratio;
        ratio = 1.0 / (b + carried);
        step *= -carried * ratio;
        value += step;
    }
    value
}

pub(super) fn gamma_tails(a: f64, x: f64) -> (Probability, Probability) {
    if x <= 0.0 {
        return (Probability::ZERO, Probability::ONE);
    } else if x == f64::INFINITY {
        return (Probability::ONE, Probability::ZERO);
    }
    if a > 1e6 && (x - a).abs() < 0.01 * a {
        // The series would need √a terms. This is Barndorff-Nielsen's r*, whose error is of the order a^(−3/2).
        let eta = (2.0 * deviance(a, x) / a).sqrt().copysign(x - a);
        let z = eta * a.sqrt() + (1.0 / 3.0 - eta / 36.0 + eta * eta / 1620.0) / a.sqrt();
        return (Normal.lower_tail(z), Normal.upper_tail(z));
    }
    let ln_density = 0.5 * (a / TAU).ln() - stirling_error(a) - deviance(a, x);
    // The tail on the side of x is summed, and the other is its complement.
    if x < a + 1.0 {
        let mut term = 1.0;
        let mut sum = 1.0;
        for k in 1..MOST_TERMS {
            term *= x / (a + f64::from(k));
            sum += term;
            if term < 1e-17 * sum {
                break;
            }
        }
        let lower = Probability::from_ln(ln_density + (sum / a).ln());
        (lower, lower.complement())
    } else {
        let fraction = continued_fraction(x - a + 1.0, |k| (k * (a - k), x - a + 1.0 + 2.0 * k));
        let upper = Probability::from_ln(ln_density - fraction.ln());
        (upper.complement(), upper)
    }
}

/// `y` is 1 − x, which the caller can often give more accurately.
pub(super) fn beta_tails(a: f64, b: f64, x: f64, y: f64) -> (Probability, Probability) {
    // The fraction converges quickly for x below (a + 1)/(a + b + 2), and the other side is its mirror image.
    if x * (b + 1.0) <= y * (a + 1.0) {
        let lower = beta_near_tail(a, b, x, y);
        (lower, lower.complement())
    } else {
        let upper = beta_near_tail(b, a, y, x);
        (upper.complement(), upper)
    }
}

fn beta_near_tail(a: f64, b: f64, x: f64, y: f64) -> Probability {
    if x <= 0.0 {
        return Probability::ZERO;
    }
    let n = a + b;
    let stirling = stirling_error(n) - stirling_error(a) - stirling_error(b);
    let ln_density = 0.5 * (a / n * b / TAU).ln() + stirling - deviance(a, n * x) - deviance(b, n * y);
    // The even part of the usual fraction, in terms of a − (a + b)x so that nothing cancels near the mean.
    let gap = a * y - b * x + 1.0;
    // At term k, these are the reciprocals of a + 2k − 1 and a + 2k + 1.
    let mut after = 1.0 / (a + 1.0);
    let term = |k: f64| {
        let before = std::mem::replace(&mut after, 1.0 / (a + 2.0 * k + 1.0));
        let rise = k * (b - k) * x * before;
        (rise * (a + k - 1.0) * (n + k - 1.0) * x * before, k + rise + (a + k) * (gap + k * (1.0 + y)) * after)
    };
    Probability::from_ln(ln_density - continued_fraction(a * gap / (a + 1.0), term).ln())
}
