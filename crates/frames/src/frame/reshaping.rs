//! A frame with other rows: stacked, matched by label, or selected.

use permstat_core::{Error, Result};

use super::Frame;
use super::columns::Roles;
use crate::{Cell, Column, labels, quoted};

impl<'a> Frame<'a> {
    /// Stacks the columns of role `wide` into the roles `y` and `group`, and repeats the others beside them.
    /// Blank cells are padding.
    pub fn stacked(&self, wide: &str) -> Result<Self> {
        let samples = self.columns(wide);
        let others = || self.roles.iter().filter(|(role, _)| *role != wide);
        let beside: Vec<&Column> = others().flat_map(|(_, places)| places).map(|&place| &self.columns[place]).collect();
        let is_complete_beside = self.is_complete_in(beside.iter().copied());

        // For each long row, the wide row and the sample that it comes from.
        let mut rows = Vec::new();
        let mut codes = Vec::new();
        let mut is_complete = Vec::new();
        for (code, sample) in (0..).zip(&samples) {
            let is_labelled = !self.notation.is_missing(Cell::Text(sample.name()));
            for (row, cell) in sample.cells().enumerate().filter(|(_, cell)| !cell.is_blank()) {
                self.check_room(rows.len(), beside.len() + 2, self.lines[row] as usize)?;
                rows.push(row);
                codes.push(Some(code));
                is_complete.push(is_labelled && is_complete_beside[row] && !self.notation.is_missing(cell));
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
        self.with(columns, roles, &rows, is_complete)
    }

    /// The rows whose first cell is each of `labels` in turn.
    pub fn matched(&self, labels: &[String]) -> Result<Self> {
        Ok(Self { places: None, ..self.selected(&labels::places(labels, &self.keys(), self.name())?)? })
    }

    /// The `rows` at these places, in that order.
    pub fn selected(&self, rows: &[usize]) -> Result<Self> {
        let columns = self.columns.iter().map(|column| column.selected(rows)).collect::<Result<_>>()?;
        self.with(columns, self.roles.clone(), rows, picked(&self.is_complete, rows))
    }

    /// The same, where only the rows that `are_complete` count as such. They must be among those that were.
    #[must_use]
    pub fn with_complete(mut self, are_complete: Vec<bool>) -> Self {
        debug_assert!(are_complete.iter().zip(&self.is_complete).all(|(now, before)| now <= before));
        if let Some(beside) = &mut self.beside {
            beside.is_complete.clone_from(&are_complete);
        }
        Self { is_complete: are_complete, ..self }
    }

    /// The first cell of each row, if that column was kept.
    pub fn keys(&self) -> Vec<String> {
        self.columns(Self::FIRST).iter().flat_map(|column| column.cells()).map(|cell| cell.spelt().into()).collect()
    }

    /// A frame of this one's source, whose `columns` have a cell for each of these `rows`.
    fn with(&self, columns: Vec<Column<'a>>, roles: Roles, rows: &[usize], is_complete: Vec<bool>) -> Result<Self> {
        let beside = self.beside.as_ref().map(|beside| beside.selected(rows).map(Box::new)).transpose()?;
        Ok(Self { columns, roles, is_complete, beside, ..self.in_rows(rows) })
    }

    /// All that is known of these `rows`, but their cells.
    pub(super) fn in_rows<'b>(&self, rows: &[usize]) -> Frame<'b> {
        Frame {
            origin: self.origin.clone(),
            notation: self.notation.clone(),
            columns: Vec::new(),
            roles: self.roles.clone(),
            lines: picked(&self.lines, rows),
            is_complete: picked(&self.is_complete, rows),
            is_chosen: self.is_chosen.as_ref().map(|is_chosen| picked(is_chosen, rows)),
            places: Some(rows.iter().map(|&row| self.place(row) as u32).collect()),
            beside: None,
            remarks: self.remarks.clone(),
        }
    }
}

fn picked<T: Copy>(values: &[T], rows: &[usize]) -> Vec<T> {
    rows.iter().map(|&row| values[row]).collect()
}
