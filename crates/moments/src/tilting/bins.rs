//! Fewer classes that stand for many.

use super::Classes;
use crate::PowerSums;

/// Ascending `classes` as at most `most` bins, with the same mean and variance.
///
/// Each bin holds about the same sum of squares. So bins are narrow where values crowd, and an outlier, which can
/// rule a far tail, keeps a bin of its own.
pub fn binned(classes: &Classes, most: usize) -> Vec<(f64, f64)> {
    if classes.len() <= most {
        return classes.to_vec();
    }
    let all = PowerSums::of_counted(classes.iter().copied());
    // Equally spaced values need just this much in a bin, and others a few times more.
    let mut allowed = all.second / (most.max(2) as f64).powi(3);
    let mut bins = merged(classes, allowed);
    while bins.len() > most.max(2) && allowed > 0.0 {
        // The number of bins falls as the cube root of the allowance. The margin makes sure of an end.
        allowed *= 1.1 * (bins.len() as f64 / most.max(2) as f64).powi(3).min(100.0);
        bins = merged(classes, allowed);
    }
    // A bin loses the variance within it, which stretching about the mean gives back.
    let stretch = (all.second / PowerSums::of_counted(bins.iter().copied()).second).sqrt();
    bins.iter().map(|&(mean, count)| (all.mean + stretch * (mean - all.mean), count)).collect()
}

/// The means and counts of consecutive runs whose sums of squares are at most `allowed`.
fn merged(classes: &Classes, allowed: f64) -> Vec<(f64, f64)> {
    let mut bins: Vec<(f64, f64)> = Vec::new();
    let mut squares = 0.0;
    // `squares` is the sum of squares within the last bin, by Welford's update.
    for &(value, count) in classes {
        if let Some((mean, size)) = bins.last_mut() {
            let share = count / (*size + count);
            squares += *size * share * (value - *mean).powi(2);
            if squares <= allowed {
                *mean += share * (value - *mean);
                *size += count;
                continue;
            }
        }
        bins.push((value, count));
        squares = 0.0;
    }
    bins
}
