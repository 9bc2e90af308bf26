//! A frame with other rows: stacked, matched by label, or selected.

use permstat_core::{Error, Result};

use super::Frame;
use super::columns::Roles;
use crate::{Column, labels, quoted};

impl Frame<'_> {
    /// Stacks the columns of role `wide` into the roles `y` and `group`, and repeats the others beside them.
    /// Blank cells are padding.
    pub fn stacked(&self, wide: &str) -> Result<Self> {
        let samples = self.columns(wide);
        let others = || self.roles.iter().filter(|(role, _)| *role != wide);
        let width = others().map(|(_, places)| places.len()).sum::<usize>() + 2;

        // For each long row, the wide row and the sample that it comes from.
        let mut rows = Vec::new();
        let mut codes = Vec::new();
        for (code, sample) in (0..).zip(&samples) {
            for (row, _) in sample.cells().enumerate().filter(|(_, cell)| !cell.is_blank()) {
                self.check_room(rows.len(), width, self.lines[row] as usize)?;
                rows.push(row);
                codes.push(Some(code));
            }
            if sample.cells().all(|cell| self.notation.is_missing(cell)) {
                return Err(Error::data(format!("column {} of {} has no values", quoted(sample.name()), self.name())));
            }
        }

        let mut columns = Vec::new();
        let mut roles = Roles::new();
        for (role, places) in others() {
            roles.push((role, (columns.len()..columns.len() + places.len()).collect()));
            for &place in places {
                columns.push(self.columns[place].selected(&rows)?);
            }
        }
        roles.push(("y", vec![columns.len()]));
        columns.push(Column::stacked("value", &samples)?);
        roles.push(("group", vec![columns.len()]));
        let names = samples.iter().map(|sample| sample.name().to_owned()).collect();
        columns.push(Column::coded("group", codes.into(), names));
        Ok(self.with(columns, roles, self.lines_of(&rows)))
    }

    /// The rows whose first cell is each of `labels` in turn.
    pub fn matched(&self, labels: &[String]) -> Result<Self> {
        let first = self.columns(Self::FIRST);
        let keys: Vec<String> =
            first.iter().flat_map(|column| column.cells()).map(|cell| cell.spelt().into()).collect();
        self.selected(&labels::places(labels, &keys, self.name())?)
    }

    /// The `rows` at these places, in that order.
    pub fn selected(&self, rows: &[usize]) -> Result<Self> {
        let columns = self.columns.iter().map(|column| column.selected(rows)).collect::<Result<_>>()?;
        Ok(self.with(columns, self.roles.clone(), self.lines_of(rows)))
    }

    fn lines_of(&self, rows: &[usize]) -> Vec<u32> {
        rows.iter().map(|&row| self.lines[row]).collect()
    }
}
