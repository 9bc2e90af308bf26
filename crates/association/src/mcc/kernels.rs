//! The passes over one feature.
//!
//! A sum runs in a fixed number of lanes that are added in a fixed order, so it is the same on any instruction set.
//! Each pass is inlined into `vectorized`, which compiles it for the widest registers at hand.

use std::array::from_fn;

const LANES: usize = 8;

/// Σ term(xᵢ, yᵢ).
#[inline(always)]
fn sum_of(x: &[f64], y: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let (x_runs, x_rest) = x.as_chunks::<LANES>();
    let (y_runs, y_rest) = y.as_chunks::<LANES>();
    let mut lanes = [0.0; LANES];
    for (x, y) in x_runs.iter().zip(y_runs) {
        lanes = from_fn(|lane| lanes[lane] + term(x[lane], y[lane]));
    }
    x_rest.iter().zip(y_rest).map(|(&x, &y)| term(x, y)).chain(lanes).sum()
}

/// Out of line, so that the compiler keeps each sum's lanes side by side and does not interleave the sums.
#[inline(never)]
fn total(lanes: &[f64; LANES]) -> f64 {
    lanes.iter().sum()
}

#[inline(always)]
pub(super) fn dot(x: &[f64], y: &[f64]) -> f64 {
    sum_of(x, y, |x, y| x * y)
}

/// The sums of the first four powers of `values` whose mean is 0.
#[inline(always)]
pub(super) fn powers(values: &[f64]) -> [f64; 4] {
    let (runs, rest) = values.as_chunks::<LANES>();
    let mut sums = [[0.0; LANES]; 3];
    for run in runs {
        sums = add_powers(sums, run);
    }
    let [second, third, fourth] = add_powers(sums, &from_fn(|lane| rest.get(lane).copied().unwrap_or(0.0)));
    [0.0, total(&second), total(&third), total(&fourth)]
}

#[inline(always)]
fn add_powers([second, third, fourth]: [[f64; LANES]; 3], x: &[f64; LANES]) -> [[f64; LANES]; 3] {
    let square: [f64; LANES] = from_fn(|lane| x[lane] * x[lane]);
    [
        from_fn(|lane| second[lane] + square[lane]),
        from_fn(|lane| third[lane] + square[lane] * x[lane]),
        from_fn(|lane| fourth[lane] + square[lane] * square[lane]),
    ]
}

/// The power of two that brings the largest of the `values` near 1, unless one of them is not finite.
#[inline(always)]
pub(super) fn scale(values: &[f64]) -> Option<f64> {
    const BIAS: u64 = 1023;
    const NOT_FINITE: u64 = 0x7FF;
    // Without its sign and fraction a value is never NaN, so that each step is one instruction.
    let larger = |largest: f64, value: f64| {
        let power = f64::from_bits(value.to_bits() & (NOT_FINITE << 52));
        if power > largest { power } else { largest }
    };
    let (runs, rest) = values.as_chunks::<{ 2 * LANES }>();
    let mut lanes = [0.0; 2 * LANES];
    for run in runs {
        lanes = from_fn(|lane| larger(lanes[lane], run[lane]));
    }
    let exponent = rest.iter().copied().chain(lanes).fold(0.0, larger).to_bits() >> 52;
    (exponent < NOT_FINITE).then(|| f64::from_bits((2 * BIAS - exponent.min(2 * BIAS - 1)) << 52))
}

/// Multiplies `values` by `scale` and takes off their mean. Equal values all become exactly 0.
#[inline(always)]
pub(super) fn center(values: &mut [f64], scale: f64) {
    let origin = values[0] * scale;
    let mean = sum_of(values, values, |value, _| value * scale - origin) / values.len() as f64;
    for value in values {
        *value = *value * scale - origin - mean;
    }
}

/// Takes `factor` times `direction` off `values`.
#[inline(always)]
pub(super) fn subtract(values: &mut [f64], factor: f64, direction: &[f64]) {
    for (value, along) in values.iter_mut().zip(direction) {
        *value -= factor * along;
    }
}
