//! Columns as groups, blocks and factors.

use std::collections::HashSet;

use permstat::null::caution;
use permstat::{Error, Grouping, Groups, Result, check};
use permstat_frames::{Cell, Column, Frame, labels, listed, quoted};

use super::Call;
use super::orders::OrderUse;
use crate::declare::roles::{BLOCK, COLUMNS, COUNT, GROUP, Role, TABLE, X, Y};

impl Call<'_> {
    /// One response in groups, from `--y` and `--group`, or from `--columns`.
    pub(crate) fn groups(&self) -> Result<Groups<'static>> {
        let response = self.numbers(Y)?;
        let grouping = self.grouping(GROUP)?;
        self.reading(|| Ok(Groups::new(&response, &grouping)?.named(&response.name).into_owned()))
    }

    /// The one column of a role as labels: in the `--order` that lists them, else that of its categories, else numeric
    /// order, else that of first appearance.
    ///
    /// No `--order` applies to `--block`, nor beside `--group` to another column of numbers.
    pub(crate) fn grouping(&self, role: Role) -> Result<Grouping> {
        self.with_column(role, |frame, column| self.arranged(role, frame, column))
    }

    /// As [`grouping`](Self::grouping), always in the order of its categories, or else of first appearance.
    pub(crate) fn grouping_as_seen(&self, role: Role) -> Result<Grouping> {
        self.with_column(role, |frame, column| self.coded(frame, column))
    }

    /// Each column of a role as labels of its own: factors, or nested blocks.
    pub(crate) fn groupings(&self, role: Role) -> Result<Vec<Grouping>> {
        self.with_columns(role, |frame, columns| {
            columns.iter().map(|column| self.arranged(role, frame, column)).collect()
        })
    }

    /// As [`grouping`](Self::grouping), for the cells of all rows that have a label, and whether each row has one.
    pub(crate) fn optional_grouping(&self, role: Role) -> Result<(Grouping, Vec<bool>)> {
        self.with_column(role, |frame, column| {
            let grouping = self.in_default_order(frame.present_labels(column)?, &[column])?;
            let grouping = self.listed_or_own(grouping, &[column], false)?;
            Ok((grouping, frame.is_complete_in([column])))
        })
    }

    /// Each column of the `roles`, on one list of categories: the ratings of several raters, or before and after.
    pub(crate) fn ratings(&self, roles: &[Role]) -> Result<Vec<Grouping>> {
        for &role in roles {
            self.with_columns(role, |frame, columns| {
                columns.iter().try_for_each(|column| self.check_complete(frame, column))
            })?;
        }
        let frame = self.frame()?;
        let columns: Vec<&Column> = roles.iter().flat_map(|role| frame.columns(role.name)).collect();
        self.reading(|| {
            let (pooled, has_levels) = self.pooled("rating", &frame, &columns)?;
            self.review(&pooled);
            self.warn_of_stranger(&pooled, &columns);
            let pooled = if has_levels { pooled } else { self.in_default_order(pooled, &columns)? };
            let pooled = self.listed_or_own(pooled, &columns, has_levels)?;
            let of_column = |(at, column): (usize, &&Column)| {
                let codes = pooled.codes().iter().copied().skip(at).step_by(columns.len()).collect();
                Ok(Grouping::from_codes(self.expanded(codes)?, pooled.labels())?.named(column.name()))
            };
            columns.iter().enumerate().map(of_column).collect()
        })
    }

    /// An `error` of the library that there are more groups than two, with the flag that chooses among them.
    pub(crate) fn with_way_out(&self, error: Error) -> Error {
        let is_about = |(_, labels): &&(String, Vec<String>)| {
            labels.len() > 2 && check::exactly(2, "groups", labels.len()).is_err_and(|too_many| too_many == error)
        };
        let (found, choice) = match self.session.groups.get().filter(is_about) {
            Some((_, labels)) if self.has(COLUMNS) => (listed(labels), "--columns A,B".to_owned()),
            Some((name, labels)) => (listed(labels), format!("--where '{name}=A,B'")),
            None if !self.has(TABLE) && error.to_string().starts_with("the table must be 2 x 2") => {
                ("each variable needs two labels".to_owned(), "--where COLUMN=A,B".to_owned())
            }
            None => return error,
        };
        // To choose two of three labels of which two are one would leave out rows that belong.
        Error::data(match self.session.has_lookalikes.get() {
            true => format!("{error}: {found}; spell the labels that look alike in one way"),
            false => format!("{error}: {found}; unless one is misspelt, choose two of them by {choice}"),
        })
    }

    /// The cells of `columns` row by row, and whether they are in the order of their categories. That needs all columns
    /// to have the same.
    pub(super) fn pooled(&self, name: &str, frame: &Frame, columns: &[&Column]) -> Result<(Grouping, bool)> {
        let mut cursors: Vec<_> = columns.iter().map(|column| self.cells(frame, column)).collect();
        let row_by_row = (0..columns.len()).cycle().map_while(|column| cursors[column].next());
        let levels = columns.first().and_then(|column| column.levels());
        let levels = levels.filter(|_| columns.iter().all(|column| column.levels() == levels));
        Ok((labels::pooled(name, row_by_row, columns.len(), levels, frame.notation())?, levels.is_some()))
    }

    fn arranged(&self, role: Role, frame: &Frame, column: &Column) -> Result<Grouping> {
        let has_levels = column.levels().is_some();
        let grouping = self.coded(frame, column)?;
        let is_group = role.name == GROUP.name;
        let is_cut = is_group && self.has_complete_blocks && !has_levels && frame.is_complete().contains(&false);
        let grouping = if is_cut { as_in_all_rows(&grouping, frame, column)? } else { grouping };
        // The order of blocks decides no direction, but it does decide the resamples of a seed.
        let grouping = match (has_levels, role.name == BLOCK.name) {
            (true, _) => grouping,
            (false, true) => grouping.in_default_order(),
            (false, false) => self.in_default_order(grouping, &[column])?,
        };
        let is_beside_group = !is_group && self.has(GROUP);
        if role.name == BLOCK.name || (is_beside_group && grouping.numeric_labels().is_some()) {
            return Ok(grouping);
        }
        // A row with a count that is not expanded stands for many, so it may well be a group of its own.
        let may_be_measurement = is_group && (self.expands || !self.has(COUNT)) && !self.has(COLUMNS);
        if let Some(warning) = may_be_measurement.then(|| caution::measurement_as_groups(&grouping)).flatten() {
            self.warn(warning);
        }

        let order = self.order_of(grouping.labels());
        let is_listed = order.is_some();
        let grouping = match order {
            Some(order) => {
                // A label that no row has is a mistake, unless it was filtered out or belongs to another column.
                let has_others = order.len() > grouping.count()
                    && (is_beside_group
                        || is_group && (self.is_on_some_rows() || self.suits_another_column(&order, &[column])?));
                let grouping = grouping.in_order(&order)?;
                if has_others { grouping.without_unused() } else { grouping }
            }
            None => {
                if is_group {
                    self.check_no_partial_order(&grouping, &[column])?;
                }
                if self.order_use == OrderUse::Ranking {
                    self.warn_if_alphabetical(&[column], grouping.labels());
                }
                // Against a named control, a direction does not depend on the order.
                let is_one_sided = self.is_one_sided() && self.session.text("control").is_none();
                self.in_own_order(grouping, has_levels, is_one_sided)?
            }
        };
        if [GROUP.name, X.name, Y.name].contains(&role.name) {
            self.note_labels(&grouping, &[column], is_listed);
        }
        if is_group {
            self.session.groups.get_or_init(|| (column.name().to_owned(), grouping.labels().to_vec()));
        }
        Ok(grouping)
    }

    /// The `grouping` of these `columns` in its `--order`, which may add categories, or else in its own.
    fn listed_or_own(&self, grouping: Grouping, columns: &[&Column], has_levels: bool) -> Result<Grouping> {
        let order = self.order_of(grouping.labels());
        let grouping = match &order {
            Some(order) => grouping.in_order(order)?,
            None => {
                self.check_no_partial_order(&grouping, columns)?;
                if self.order_use == OrderUse::Ranking {
                    self.warn_if_alphabetical(columns, grouping.labels());
                }
                self.in_own_order(grouping, has_levels, false)?
            }
        };
        self.note_labels(&grouping, columns, order.is_some());
        Ok(grouping)
    }

    fn coded(&self, frame: &Frame, column: &Column) -> Result<Grouping> {
        self.check_complete(frame, column)?;
        let grouping = labels::grouping(column.name(), self.cells(frame, column), column.levels(), frame.notation())?;
        self.review(&grouping);
        if grouping.n() < frame.is_complete().len() {
            self.warn_of_lost_labels(frame, column, &grouping);
        }
        let Some(counts) = self.repeats()? else { return Ok(grouping) };
        let codes = self.repeated(grouping.codes().to_vec(), &counts)?;
        if codes.is_empty() {
            return Err(Error::data(format!("all counts of {} are 0", frame.name())));
        }
        Ok(Grouping::from_codes(codes, grouping.labels())?.named(column.name()))
    }

    fn review(&self, grouping: &Grouping) {
        if labels::review(grouping, !self.expands, &self.session.settings.remarks) {
            self.session.has_lookalikes.set(true);
        }
    }

    /// Warns of one of the `columns` that has no label in common with another, whose cells are `pooled` row by row.
    fn warn_of_stranger(&self, pooled: &Grouping, columns: &[&Column]) {
        let mut first_users = vec![None; pooled.count()];
        let mut has_partner = vec![false; columns.len()];
        for (column, &code) in (0..columns.len()).cycle().zip(pooled.codes()) {
            let first = *first_users[code].get_or_insert(column);
            if first != column {
                has_partner[first] = true;
                has_partner[column] = true;
            }
        }
        // With two labels in all, two columns may simply differ in every row.
        if let Some(stranger) =
            has_partner.iter().position(|&has| !has).filter(|_| columns.len() > 1 && pooled.count() > 2)
        {
            let name = quoted(columns[stranger].name());
            self.warn(format!("column {name} has no label in common with the others; all must be coded alike"));
        }
    }

    fn warn_of_lost_labels(&self, frame: &Frame, column: &Column, grouping: &Grouping) {
        if self.has_complete_blocks && frame.columns(BLOCK.name).iter().any(|block| std::ptr::eq(*block, column)) {
            return;
        }
        let kept: HashSet<_> = self.cells(frame, column).map(Cell::spelt).collect();
        let mut lost =
            column.cells().filter(|&cell| !kept.contains(&cell.spelt()) && !frame.notation().is_missing(cell));
        let index = std::cell::LazyCell::new(|| labels::Index::new(grouping.labels()));
        if let Some(label) = lost.find(|cell| index.find(&cell.spelt()).is_none()) {
            let label = quoted(&label.spelt());
            let name = quoted(column.name());
            self.warn(format!("{label} in column {name} has no complete row, and was left out"));
        }
    }
}

/// A `grouping` of the complete rows, in the order in which its labels first appear in all rows of its `column`. So a block
/// that is left out cannot reverse a direction.
fn as_in_all_rows(grouping: &Grouping, frame: &Frame, column: &Column) -> Result<Grouping> {
    let all = frame.present_labels(column)?;
    let index = labels::Index::new(all.labels());
    let mut order = grouping.labels().to_vec();
    order.sort_by_key(|label| index.find(label));
    grouping.in_order(&order)
}
