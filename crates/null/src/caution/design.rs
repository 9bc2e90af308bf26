//! Layouts of groups that do not suit the test.

use permstat_core::Grouping;

/// Labels that number this share of the rows leave at least half of the rows alone in their groups.
const NEARLY_ALL: f64 = 0.75;

/// Fewer labels than this can be the levels of a small experiment.
const FEWEST_MEASURED: usize = 8;

/// From this ratio of standard errors on, a pair needs a z of about 4 or more where 2.4 should do.
const UNEQUAL_ERRORS: f64 = 2.0;

/// Warns if no block has two groups, so that permuting within the blocks moves nothing.
pub fn confounded(groups: &Grouping, blocks: Option<&Grouping>) -> Option<String> {
    let blocks = blocks?;
    let mut first_group = vec![None; blocks.count()];
    let mut rows = blocks.codes().iter().zip(groups.codes());
    rows.all(|(&block, &group)| *first_group[block].get_or_insert(group) == group).then(|| {
        format!(
            "{} is constant within every level of {}, so no label can move and the p-value says nothing; \
             reduce each block to one row, such as its mean, and test those without blocks",
            groups.name(),
            blocks.name()
        )
    })
}

/// Warns of labels that are numbers, and nearly as many as the rows.
pub fn measurement_as_groups(groups: &Grouping) -> Option<String> {
    let count = groups.sizes().iter().filter(|&&size| size > 0).count();
    let is_many = count >= FEWEST_MEASURED && count as f64 >= NEARLY_ALL * groups.n() as f64;
    (is_many && groups.numeric_labels().is_some()).then(|| {
        format!(
            "{} has {count} different numbers in {} rows, and each counts as a group; if it is a measurement, \
             use a correlation such as spearman, or a regression",
            groups.name(),
            groups.n()
        )
    })
}

/// Warns if `pairs` of groups that share one critical difference have very unequal standard errors.
pub fn unequal_errors(sizes: &[usize], pairs: &[(usize, usize)]) -> Option<String> {
    let variances = || pairs.iter().map(|&(u, v)| 1.0 / sizes[u] as f64 + 1.0 / sizes[v] as f64);
    let ratio = (variances().reduce(f64::max)? / variances().reduce(f64::min)?).sqrt();
    (ratio >= UNEQUAL_ERRORS).then(|| {
        format!(
            "the groups are very unequal in size, and all pairs are held to the difference that the smallest need, \
             with {ratio:.1} times the standard error of the largest; use dunn or steel-dwass, which give each its own"
        )
    })
}
