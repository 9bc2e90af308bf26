//! Groups whose observations are given by their counts, and are too many to list.

use permstat_core::{Error, Groups, Result, check};
use permstat_null::TalliedLinear;

/// Up to this, the pairs of two groups fit 64 bits.
const MOST_OBSERVATIONS: u64 = u32::MAX as u64;

/// The number of observations in each of the `groups`, whose values have these `counts`.
pub(crate) fn sizes(groups: &Groups, counts: &[u64]) -> Result<Vec<u64>> {
    check::same_length((groups.name(), groups.n()), ("the counts", counts.len()))?;
    let total = counts.iter().fold(0u64, |total, &count| total.saturating_add(count));
    if total > MOST_OBSERVATIONS {
        return Err(Error::data(format!("the counts add up to {total}, but their limit is {MOST_OBSERVATIONS}")));
    } else if counts.contains(&0) {
        return Err(Error::data("a count is 0"));
    }
    Ok(groups.grouping().split(counts).into_iter().map(|counts| counts.into_iter().sum()).collect())
}

/// The sum of the `scores` of the first of the `groups`.
pub(crate) fn first_sum(groups: &Groups, scores: &[i64], counts: &[u64], are_rounded: bool) -> Result<TalliedLinear> {
    let is_first: Vec<i64> = groups.grouping().codes().iter().map(|&code| i64::from(code == 0)).collect();
    TalliedLinear::new(&is_first, scores, counts, are_rounded)
        .ok_or_else(|| Error::data(format!("{} has too many digits for so many observations", groups.name())))
}
