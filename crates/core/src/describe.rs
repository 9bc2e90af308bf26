//! Descriptive statistics of one sample. Each is NaN where there are too few values.

use crate::decimal;

/// The mean, corrected in a second pass so that a large offset costs no accuracy.
pub fn mean(values: &[f64]) -> f64 {
    let n = values.len() as f64;
    let rough: f64 = values.iter().map(|value| value / n).sum();
    rough + values.iter().map(|value| value - rough).sum::<f64>() / n
}

/// The values less their mean.
pub fn centered(values: &[f64]) -> Vec<f64> {
    let mean = mean(values);
    values.iter().map(|value| value - mean).collect()
}

/// The sum of squared deviations from the mean.
pub fn sum_of_squares(values: &[f64]) -> f64 {
    let mean = mean(values);
    values.iter().map(|value| (value - mean) * (value - mean)).sum()
}

/// The variance, with divisor n − 1.
pub fn variance(values: &[f64]) -> f64 {
    sum_of_squares(values) / values.len().saturating_sub(1) as f64
}

/// The median in O(n). The middle two of an even number are averaged as decimals.
pub fn median(values: &[f64]) -> f64 {
    if values.is_empty() {
        return f64::NAN;
    }
    let mut copy = values.to_vec();
    let (below, &mut upper, _) = copy.select_nth_unstable_by(values.len() / 2, f64::total_cmp);
    match below.iter().copied().reduce(f64::max) {
        Some(lower) if values.len().is_multiple_of(2) => decimal::midpoint(lower, upper),
        _ => upper,
    }
}

/// The median absolute deviation from the median, times 1.4826 so that it estimates a normal σ.
pub fn mad(values: &[f64]) -> f64 {
    let center = median(values);
    1.4826 * median(&values.iter().map(|value| (value - center).abs()).collect::<Vec<_>>())
}

/// The values in ascending order.
pub fn sorted(values: &[f64]) -> Vec<f64> {
    let mut copy = values.to_vec();
    copy.sort_unstable_by(f64::total_cmp);
    copy
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_offset_costs_nothing() {
        assert_eq!(variance(&[1e12 + 1.0, 1e12 + 2.0, 1e12 + 3.0]), 1.0);
        assert_eq!(median(&[0.4, 0.1, 0.0, 0.2]), 0.15);
        assert!(mean(&[]).is_nan() && variance(&[1.0]).is_nan() && mad(&[]).is_nan());
    }
}
