//! Columns as groups, blocks and factors.

use std::collections::HashSet;

use permstat::null::caution;
use permstat::{Error, Grouping, Groups, Result};
use permstat_frames::{Cell, Column, Frame, labels, quoted};

use super::Call;
use super::columns::repeated;
use crate::declare::roles::{BLOCK, COLUMNS, COUNT, GROUP, ORDER, RATERS, Role, Y};

impl Call<'_> {
    /// One response in groups, from `--y` and `--group`, or from `--columns`.
    pub(crate) fn groups(&self) -> Result<Groups<'static>> {
        let response = self.numbers(Y)?;
        let grouping = self.grouping(GROUP)?;
        self.reading(|| Ok(Groups::new(&response, &grouping)?.named(&response.name).into_owned()))
    }

    /// Treatments and their blocks: from `--y`, `--group` and `--block`, or from `--raters` or `--columns` with a
    /// row per block.
    pub(crate) fn block_design(&self) -> Result<(Groups<'static>, Grouping)> {
        if self.has(RATERS) {
            let wide = self.variables(RATERS)?;
            let rows = wide.n();
            let cells = 0..wide.n() * wide.count();
            let treatments =
                Grouping::from_codes(cells.clone().map(|cell| cell % wide.count()).collect(), wide.names())?;
            let blocks = Grouping::from_codes(cells.map(|cell| cell / wide.count()).collect(), 1..=rows)?;
            let treatments = self.ordered(treatments.named("treatment"))?;
            return Ok((
                Groups::new(&wide.to_row_major(), &treatments)?.named("value").into_owned(),
                blocks.named("row"),
            ));
        }
        let groups = self.groups()?;
        if self.has(BLOCK) || !self.has(COLUMNS) {
            return Ok((groups, self.grouping(BLOCK)?));
        }
        let frame = self.frame()?;
        let rows = self.kept_rows()?;
        let lines = self.expanded(rows.iter().map(|&row| frame.lines()[row]).collect())?;
        Ok((groups, Grouping::from_labels(lines).named("line")))
    }

    /// The one column of a role as labels: in `--order`, else that of its categories, else numeric order, else that of first appearance.
    ///
    /// `--order` is that of `--group`. Without one, it orders any role but `--block` whose labels it lists.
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
            let mut cursors: Vec<_> = columns.iter().map(|column| self.cells(&frame, column)).collect();
            let row_by_row = (0..columns.len()).cycle().map_while(|column| cursors[column].next());
            // Categories order the ratings only if all raters have the same.
            let levels = columns.first().and_then(|column| column.levels());
            let levels = levels.filter(|_| columns.iter().all(|column| column.levels() == levels));
            let pooled = labels::grouping("rating", row_by_row, levels, frame.notation())?;
            labels::review(&pooled, !self.expands, &self.session.settings.remarks);
            let pooled = self.ordered(if levels.is_some() { pooled } else { pooled.in_default_order() })?;
            let of_column = |(at, column): (usize, &&Column)| {
                let codes = pooled.codes().iter().copied().skip(at).step_by(columns.len()).collect();
                Ok(Grouping::from_codes(self.expanded(codes)?, pooled.labels())?.named(column.name()))
            };
            columns.iter().enumerate().map(of_column).collect()
        })
    }

    /// `--order`, if it lists all of `labels`.
    pub(super) fn order_of(&self, labels: &[String]) -> Result<Option<Vec<String>>> {
        let Some(order) = self.session.text(ORDER.name).map(|text| ORDER.read(text)).transpose()?.flatten() else {
            return Ok(None);
        };
        let listed: HashSet<&String> = order.iter().collect();
        if labels.iter().all(|label| listed.contains(label)) { self.optional(ORDER) } else { Ok(None) }
    }

    fn arranged(&self, role: Role, frame: &Frame, column: &Column) -> Result<Grouping> {
        let grouping = self.coded(frame, column)?;
        let grouping = if column.levels().is_some() { grouping } else { grouping.in_default_order() };
        if role.name == GROUP.name {
            // A row with a count that is not expanded stands for many, so it may well be a group of its own.
            let is_row_by_row = self.expands || !self.has(COUNT);
            let may_be_measurement = is_row_by_row && !self.has(COLUMNS);
            if let Some(warning) = caution::measurement_as_groups(&grouping).filter(|_| may_be_measurement) {
                self.warn(warning);
            }
            return self.ordered(grouping);
        }
        if self.has(GROUP) || role.name == BLOCK.name {
            return Ok(grouping);
        }
        self.order_of(grouping.labels())?.map_or_else(|| Ok(grouping.clone()), |order| grouping.in_order(&order))
    }

    fn ordered(&self, grouping: Grouping) -> Result<Grouping> {
        self.optional(ORDER)?.map_or_else(|| Ok(grouping.clone()), |order| grouping.in_order(&order))
    }

    fn coded(&self, frame: &Frame, column: &Column) -> Result<Grouping> {
        self.check_complete(frame, column)?;
        let grouping = labels::grouping(column.name(), self.cells(frame, column), column.levels(), frame.notation())?;
        labels::review(&grouping, !self.expands, &self.session.settings.remarks);
        if grouping.n() < frame.is_complete().len() {
            self.warn_of_lost_labels(frame, column);
        }
        let Some(counts) = self.repeats()? else { return Ok(grouping) };
        let codes = repeated(grouping.codes().to_vec(), &counts)?;
        if codes.is_empty() {
            return Err(Error::data(format!("all counts of {} are 0", frame.name())));
        }
        Ok(Grouping::from_codes(codes, grouping.labels())?.named(column.name()))
    }

    fn warn_of_lost_labels(&self, frame: &Frame, column: &Column) {
        let kept: HashSet<_> = self.cells(frame, column).map(Cell::spelt).collect();
        let is_lost = |&cell: &Cell| !kept.contains(&cell.spelt()) && !frame.notation().is_missing(cell);
        if let Some(label) = column.cells().find(is_lost) {
            let label = quoted(&label.spelt());
            let name = quoted(column.name());
            self.warn(format!("{label} in column {name} has no complete row, and was left out"));
        }
    }
}
