//! What the procedures on several groups share.

use permstat_core::{Groups, Result, check};
use permstat_ranks::{Ranking, Ties};

/// The title of a report.
pub(crate) fn title(test: &str, groups: &Groups) -> String {
    format!("{test} of {} by {}", groups.name(), groups.grouping().name())
}

/// The alternative of any difference, in words.
pub(crate) fn difference_claim(groups: &Groups) -> String {
    format!("{} differs among the {} groups of {}", groups.name(), groups.count(), groups.grouping().name())
}

/// Fails unless there are groups to compare and values that differ.
pub(crate) fn check_comparable(groups: &Groups) -> Result<()> {
    check::at_least(2, "groups", groups.count())?;
    check::varies(groups.name(), groups.values())
}

/// The joint ranking of at least two groups whose values are not all equal.
pub(crate) fn joint_ranking(groups: &Groups) -> Result<Ranking> {
    check_comparable(groups)?;
    Ranking::new(groups.values())
}

/// Whether every group is so large, allowing for heavy ties, that its rank sum is close to normal.
pub(crate) fn is_near_normal(groups: &Groups, ranking: &Ranking) -> bool {
    are_near_normal(groups.sizes().iter().copied(), ranking.ties())
}

/// The same, for groups of these `sizes`.
pub(crate) fn are_near_normal(mut sizes: impl Iterator<Item = usize>, ties: &Ties) -> bool {
    const SMALLEST: f64 = 8.0;
    let correction = ties.correction();
    sizes.all(|size| size as f64 * correction >= SMALLEST)
}
