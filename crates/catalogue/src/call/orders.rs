//! The order of labels: as `--order` lists them, or else as the data suggest.

use std::cell::Cell;

use permstat::{Error, Grouping, Result};
use permstat_frames::labels::{self, Index};
use permstat_frames::{Column, listed, quoted};

use super::Call;
use crate::declare::Flag;
use crate::declare::roles::ORDER;
use crate::declare::shared::ALTERNATIVE;

/// One value of `--order`.
#[derive(Debug)]
pub(super) struct Order {
    labels: Vec<String>,
    pub(super) is_used: Cell<bool>,
}

impl Order {
    pub(super) fn new(labels: Vec<String>) -> Self {
        Self { labels, is_used: Cell::new(false) }
    }

    pub(super) fn check_used(&self) -> Result<()> {
        if self.is_used.get() {
            return Ok(());
        }
        let list = quoted(&self.labels.join(","));
        Err(Error::setting(
            ORDER.name,
            format!("{list} does not list all the labels of any variable that it could order"),
        ))
    }

    /// The list in the spelling of `labels`, and the first of those that it lacks.
    fn applied_to<'l>(&self, labels: &'l [String]) -> (Vec<String>, Option<&'l String>) {
        let list = labels::respelt(&self.labels, labels);
        let listed: std::collections::HashSet<&String> = list.iter().collect();
        let unlisted = labels.iter().find(|label| !listed.contains(label));
        (list, unlisted)
    }
}

/// What the order of labels does to a result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum OrderUse {
    /// It only names a direction, which the report says in words.
    Naming,
    /// The result depends on it.
    Ranking,
    /// Likewise, and the first label is the positive class.
    PositiveFirst,
}

impl Call<'_> {
    /// The same call, for a result that depends on the order of its labels. An order that is only that of first
    /// appearance gets a warning.
    #[must_use]
    pub(crate) fn needing_order(&self) -> Self {
        self.needing_order_if(true)
    }

    /// As [`needing_order`](Self::needing_order), where other flags decide it.
    #[must_use]
    pub(crate) fn needing_order_if(&self, is_needed: bool) -> Self {
        Self { order_use: if is_needed { OrderUse::Ranking } else { self.order_use }, ..self.clone() }
    }

    /// Whether the user has chosen one of two directions.
    pub(crate) fn is_one_sided(&self) -> bool {
        let mut specs = self.session.request.specs.iter();
        let has_directions = specs.any(|spec| spec.name == ALTERNATIVE.name && spec.choices.contains(&"less"));
        has_directions && matches!(self.session.text(ALTERNATIVE.name), Some("greater" | "less"))
    }

    /// The value of a flag that names one of `labels`, spelt as it is there.
    pub(crate) fn label_among(&self, flag: Flag<String>, labels: &[String]) -> Result<Option<String>> {
        Ok(self.optional(flag)?.and_then(|label| labels::respelt(&[label], labels).pop()))
    }

    /// The same for a flag that lists some.
    pub(crate) fn labels_among(&self, flag: Flag<Vec<String>>, labels: &[String]) -> Result<Option<Vec<String>>> {
        Ok(self.optional(flag)?.map(|listed| labels::respelt(&listed, labels)))
    }

    /// The shortest `--order` that lists all of `labels`, in their spelling.
    pub(super) fn order_of(&self, labels: &[String]) -> Option<Vec<String>> {
        let long_enough = self.session.orders.iter().filter(|order| order.labels.len() >= labels.len());
        let fitting = long_enough.filter_map(|order| match order.applied_to(labels) {
            (list, None) => Some((order, list)),
            (_, Some(_)) => None,
        });
        let (order, list) = fitting.min_by_key(|(_, list)| list.len())?;
        order.is_used.set(true);
        self.session.mark_read(ORDER.name);
        Some(list)
    }

    /// Refuses an `--order` that has some labels of a `grouping` and so was meant for it, unless it suits another column.
    pub(super) fn check_no_partial_order(&self, grouping: &Grouping, columns: &[&Column]) -> Result<()> {
        for order in &self.session.orders {
            let (list, Some(unlisted)) = order.applied_to(grouping.labels()) else { continue };
            let has_some = list.iter().any(|label| grouping.labels().contains(label));
            if has_some && !self.suits_another_column(&order.labels, columns)? {
                return Err(Error::setting(ORDER.name, format!("'{unlisted}' of {} is not listed", grouping.name())));
            }
        }
        Ok(())
    }

    /// Whether an `order` lists all the labels of a column in use other than these `columns`.
    pub(super) fn suits_another_column(&self, order: &[String], columns: &[&Column]) -> Result<bool> {
        let frame = self.frame()?;
        let index = Index::new(order);
        let in_use = self.roles().into_iter().map(|(role, _)| role).chain(["y"]).flat_map(|role| frame.columns(role));
        let mut others = in_use.filter(|other| columns.iter().all(|column| column.name() != other.name()));
        let is_listed = |cell| frame.notation().is_missing(cell) || index.find(&cell.spelt()).is_some();
        Ok(others.any(|column| self.cells(&frame, column).all(is_listed)))
    }

    /// The `grouping` of some `columns` by number, or else by first appearance. Among many tests that is settled on the
    /// rows of all.
    pub(super) fn in_default_order(&self, grouping: Grouping, columns: &[&Column]) -> Result<Grouping> {
        match self.session.common {
            Some(common) => common.in_default_order(&grouping, columns),
            None => Ok(grouping.in_default_order()),
        }
    }

    /// A `grouping` that no `--order` lists, which is in the order of its categories if it `has_levels`.
    pub(super) fn in_own_order(&self, grouping: Grouping, has_levels: bool, is_one_sided: bool) -> Result<Grouping> {
        if let Some(order) = self.positive_first(grouping.labels()) {
            return grouping.in_order(&order);
        }
        if has_levels || grouping.count() < 2 || grouping.numeric_labels().is_some() {
            return Ok(grouping);
        }
        let is_needed = self.order_use != OrderUse::Naming;
        if let Some(order) = labels::in_order_of_time(grouping.labels()).filter(|_| is_needed) {
            return grouping.in_order(&order);
        }
        if is_needed || is_one_sided {
            self.warn_of_guessed_order(&quoted(grouping.name()), grouping.labels());
        }
        Ok(grouping)
    }

    /// 1 before 0, or TRUE before FALSE, if those are the `labels` and the positive class is to be first.
    pub(super) fn positive_first(&self, labels: &[String]) -> Option<Vec<String>> {
        let truth = |label: &String| match labels::number_of(label) {
            Some(1.0) => Some(true),
            Some(0.0) => Some(false),
            _ => labels::truth_of(label),
        };
        let [first, second] = labels else { return None };
        let is_binary = self.order_use == OrderUse::PositiveFirst && truth(first)? != truth(second)?;
        is_binary
            .then(|| if truth(first) == Some(true) { labels.to_vec() } else { vec![second.clone(), first.clone()] })
    }

    /// Warns if the `labels` of any of these `columns` are taken for a scale, although they were only sorted.
    pub(super) fn warn_if_alphabetical(&self, columns: &[&Column], labels: &[String]) {
        if let Some(column) = columns.iter().find(|column| column.is_alphabetical() && labels.len() > 1) {
            self.warn(format!(
                "the result depends on the order of {}, whose categories are merely alphabetical: {}; --order sets it",
                quoted(column.name()),
                listed(labels)
            ));
        }
    }

    pub(super) fn warn_of_guessed_order(&self, name: &str, labels: &[String]) {
        self.warn(format!(
            "the result depends on the order of {name}, which was taken from first appearance as {}; --order sets it",
            listed(labels)
        ));
    }
}
