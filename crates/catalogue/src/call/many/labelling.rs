//! The labels that each test has met, and whether those of all tests go together.

use std::collections::HashMap;

use permstat::Grouping;
use permstat_frames::{Column, labels, listed, quoted};

use crate::call::Call;

/// A variable with more labels than this has no categories that a reader would compare between rows.
const MOST_LABELS: usize = 100;

/// The labels of one variable in one test, in the order that they had there.
#[derive(Debug, Clone)]
pub(crate) struct Labelling {
    /// The name of its column, or those of several that share their categories.
    pub(super) variable: String,
    pub(super) labels: Vec<String>,
    /// Whether the order is only that of first appearance.
    pub(super) is_guessed: bool,
}

impl Labelling {
    /// The labels, with one spelling for each number.
    fn keys(&self) -> Vec<String> {
        self.labels.iter().map(|label| as_number(label).unwrap_or_else(|| label.clone())).collect()
    }
}

impl Call<'_> {
    /// Keeps the labels that the `grouping` of some `columns` has, if this is one of many tests. They may have been
    /// `listed` in an `--order`.
    pub(crate) fn note_labels(&self, grouping: &Grouping, columns: &[&Column], is_listed: bool) {
        if self.session.common.is_none() || grouping.count() > MOST_LABELS {
            return;
        }
        let has_levels = columns.iter().all(|column| column.levels().is_some());
        self.session.labellings.borrow_mut().push(Labelling {
            variable: columns.iter().map(|column| column.name()).collect::<Vec<_>>().join(" and "),
            labels: grouping.labels().to_vec(),
            is_guessed: !is_listed && !has_levels && grouping.numeric_labels().is_none(),
        });
    }
}

/// One spelling for all those of a number, since a subgroup may write 1.0 where the first row has 1.
pub(super) fn as_number(label: &str) -> Option<String> {
    labels::number_with_either_mark(label).map(|number| number.to_string())
}

/// A warning if one variable has other labels in one test than in another. Each labelling comes with its test, which `row`
/// names.
pub(super) fn unlike_labels(met: &[(usize, &Labelling)], row: impl Fn(usize) -> String) -> Option<String> {
    let mut firsts = HashMap::new();
    met.iter().find_map(|&(test, own)| {
        let (earlier, first) = *firsts.entry(&own.variable).or_insert((test, own));
        (earlier != test && first.labels != own.labels && first.keys() != own.keys()).then(|| {
            format!(
                "the rows do not all test the same thing: {} has {} in row {}, but {} in row {}",
                quoted(&own.variable),
                listed(&first.labels),
                row(earlier),
                listed(&own.labels),
                row(test)
            )
        })
    })
}

/// A warning if two variables have the same labels in different orders, as yes and no often first appear.
pub(super) fn unlike_orders(met: &[(usize, &Labelling)]) -> Option<String> {
    let mut firsts = HashMap::new();
    met.iter().find_map(|&(test, own)| {
        let mut sorted: Vec<&String> = own.labels.iter().collect();
        sorted.sort_unstable();
        let (earlier, first) = *firsts.entry(sorted).or_insert((test, own));
        (earlier != test && first.labels != own.labels).then(|| {
            format!(
                "{} and {} have the same labels in different orders, which reverses any direction between their rows; \
                 --order aligns them",
                quoted(&first.variable),
                quoted(&own.variable)
            )
        })
    })
}
