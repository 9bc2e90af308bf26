//! Variables on a scale where their differences are exact and their powers stay in range.

use permstat_core::{Result, Scaled, Variables, describe, parallel};

/// Decimal columns share one integer scale if their steps are no further apart than this.
const WIDEST_RATIO: f64 = 1e15;

/// The largest power of two up to `value`, by which a division is exact; 1 for 0.
pub(crate) fn power_of_two_below(value: f64) -> f64 {
    if value == 0.0 { 1.0 } else { f64::from_bits(value.max(f64::MIN_POSITIVE).to_bits() >> 52 << 52) }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

/// A column less its median, as multiples of a step.
struct Column {
    multiples: Vec<f64>,
    step: f64,
    is_decimal: bool,
}

impl Column {
    fn new(values: &[f64]) -> Result<Self> {
        let scaled = Scaled::shifted(values)?;
        if scaled.is_exact() && scaled.unit().is_normal() {
            let multiples = scaled.integers().iter().map(|&integer| integer as f64).collect();
            return Ok(Self { multiples, step: scaled.unit(), is_decimal: true });
        }
        let step = power_of_two_below(largest(values));
        let multiples = values.iter().map(|value| value / step - scaled.origin() / step).collect();
        Ok(Self { multiples, step, is_decimal: false })
    }
}

/// The columns less their medians, with the largest value between 1 and 2, and their common unit.
pub(crate) fn centered(variables: &Variables) -> Result<(Vec<Vec<f64>>, f64)> {
    let columns = parallel::try_map(variables.count(), |at| Column::new(&variables.column(at)))?;
    let varying = || columns.iter().filter(|column| largest(&column.multiples) > 0.0);
    let finest = varying().map(|column| column.step).reduce(f64::min).unwrap_or(1.0);
    let coarsest = varying().map(|column| column.step).reduce(f64::max).unwrap_or(1.0);
    let is_decimal = varying().all(|column| column.is_decimal) && coarsest / finest <= WIDEST_RATIO;
    let on_common_scale = |Column { mut multiples, step, .. }| {
        let ratio = if is_decimal { (step / finest).round() } else { step / coarsest };
        multiples.iter_mut().filter(|value| **value != 0.0).for_each(|value| *value *= ratio);
        multiples
    };
    let (columns, size) = normalized(columns.into_iter().map(on_common_scale).collect());
    Ok((columns, size * if is_decimal { finest } else { coarsest }))
}

/// The `values` with mean 0 and variance 1, or all 0.
pub(crate) fn standardized(values: &[f64]) -> Vec<f64> {
    let size = power_of_two_below(largest(values));
    let values: Vec<f64> = values.iter().map(|value| value / size).collect();
    let deviation = describe::variance(&values).sqrt();
    describe::centered(&values).iter().map(|value| if deviation > 0.0 { value / deviation } else { 0.0 }).collect()
}

/// The columns on a common scale that keeps 0, for a metric that is a ratio.
pub(super) fn proportional(variables: &Variables) -> Result<Vec<Vec<f64>>> {
    let values = variables.to_column_major();
    let scaled = Scaled::new(&values)?;
    let value = |at: usize| if scaled.is_exact() { scaled.integers()[at] as f64 } else { values[at] };
    let n = variables.n();
    Ok(normalized((0..variables.count()).map(|at| (at * n..(at + 1) * n).map(value).collect()).collect()).0)
}

/// The columns with the largest value between 1 and 2, and what they were divided by.
pub(super) fn normalized(mut columns: Vec<Vec<f64>>) -> (Vec<Vec<f64>>, f64) {
    let size = power_of_two_below(columns.iter().map(|column| largest(column)).fold(0.0, f64::max));
    columns.iter_mut().flatten().for_each(|value| *value /= size);
    (columns, size)
}
