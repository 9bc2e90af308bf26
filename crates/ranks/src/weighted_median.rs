//! The median of values with integer weights.

use permstat_core::{Error, Result, check, decimal};

/// The median that the `values` would have if each were repeated as often as its weight says.
///
/// It is the first value at which the cumulative weight passes one half, or the mean of two neighbours where the
/// weight between them is exactly one half.
///
/// # Errors
/// The lengths differ, a value is NaN or infinite, or the weights add up to 0 or to more than 128 bits hold.
///
/// ```
/// assert_eq!(permstat_ranks::weighted_median(&[0.4, 0.1, 0.2], &[3, 1, 2])?, 0.3);
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
pub fn weighted_median(values: &[f64], weights: &[u128]) -> Result<f64> {
    check::same_length(("the data", values.len()), ("the list of weights", weights.len()))?;
    check::finite("the data", values)?;
    let total = total_weight(weights.iter().copied().map(Some))?;
    let mut items: Vec<(f64, u128)> = values.iter().copied().zip(weights.iter().copied()).collect();
    let lower = reaching(&mut items, total.div_ceil(2));
    Ok(decimal::midpoint(lower, reaching(&mut items, total / 2 + 1)))
}

/// The first value at which the cumulative weight reaches `target`, which must be from 1 to the total. O(n).
fn reaching(mut items: &mut [(f64, u128)], mut target: u128) -> f64 {
    loop {
        // The value is among `items`, and `target` is the weight still to be reached from the least of them.
        debug_assert!(target > 0 && !items.is_empty());
        let middle = items.len() / 2;
        let (lower, &mut (value, weight), upper) = items.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0));
        let below: u128 = lower.iter().map(|item| item.1).sum();
        if target <= below {
            items = lower;
        } else if target <= below + weight {
            return value;
        } else {
            (items, target) = (upper, target - below - weight);
        }
    }
}

/// The sum of weights, of which `None` stands for one that has overflowed.
pub(crate) fn total_weight(mut weights: impl Iterator<Item = Option<u128>>) -> Result<u128> {
    match weights.try_fold(0u128, |total, weight| total.checked_add(weight?)) {
        None => Err(Error::data("the weights add up to more than 128 bits hold")),
        Some(0) => Err(Error::data("a weighted median needs a value with a positive weight")),
        Some(total) => Ok(total),
    }
}
