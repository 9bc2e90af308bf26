//! The columns in use, held as their source has them until a procedure asks for numbers or labels.

use permstat_core::{Error, Grouping, Result};

use crate::message::Origin;
use crate::{Column, MAX_CELLS, MAX_ROWS, Notation, Remarks, labels};

/// Each role with the places of its columns. A column may serve several roles.
pub(super) type Roles = Vec<(&'static str, Vec<usize>)>;

/// Some columns of a source, by the roles that name them.
#[derive(Debug, Clone)]
pub struct Frame<'a> {
    pub(super) origin: Origin,
    pub(super) notation: Notation,
    /// Each has as many cells as there are `lines`.
    pub(super) columns: Vec<Column<'a>>,
    pub(super) roles: Roles,
    pub(super) lines: Vec<u32>,
    pub(super) is_complete: Vec<bool>,
    /// Whether each row meets the conditions, until those that do are [chosen](Self::chosen).
    pub(super) is_chosen: Option<Vec<bool>>,
    /// See [`place`](Self::place). `None` while no row has been left out.
    pub(super) places: Option<Vec<u32>>,
    /// The columns of a second source for the same rows. A row is complete in both frames or in neither.
    pub(super) beside: Option<Box<Frame<'a>>>,
    pub(super) remarks: Remarks,
}

impl<'a> Frame<'a> {
    /// The role of the source's first column, which any frame can be asked to keep.
    pub const FIRST: &'static str = "first column";

    /// What messages call the source.
    pub fn name(&self) -> &str {
        self.origin.name()
    }

    /// How the source writes numbers and missing values.
    pub fn notation(&self) -> &Notation {
        &self.notation
    }

    /// The columns of a role; none if it was not given.
    pub fn columns(&self, role: &str) -> Vec<&Column<'a>> {
        let part = self.part(role);
        let places = part.roles.iter().filter(|(name, _)| *name == role).flat_map(|(_, places)| places);
        places.map(|&place| &part.columns[place]).collect()
    }

    /// This, or the frame of the second source if that has the `role`. It knows how those cells are written, and where.
    pub fn part(&self, role: &str) -> &Self {
        let has_role = |frame: &Self| frame.roles.iter().any(|(name, _)| *name == role);
        self.beside.as_deref().filter(|beside| has_role(beside) && !has_role(self)).unwrap_or(self)
    }

    /// The place that a `row` had, from 0, among all rows of the source or all labels to which they were matched.
    pub fn place(&self, row: usize) -> usize {
        self.places.as_ref().map_or(row, |places| places[row] as usize)
    }

    /// For each row, whether it has no missing value.
    pub fn is_complete(&self) -> &[bool] {
        &self.is_complete
    }

    /// For each row, whether it has no missing value in these `columns`.
    pub fn is_complete_in<'c>(&self, columns: impl IntoIterator<Item = &'c Column<'c>>) -> Vec<bool> {
        let mut is_complete = vec![true; self.lines.len()];
        for column in columns {
            for (is_complete, cell) in is_complete.iter_mut().zip(column.cells()) {
                *is_complete &= !self.notation.is_missing(cell);
            }
        }
        is_complete
    }

    /// The line of the file on which each row began, or its number among the rows in memory.
    pub fn lines(&self) -> &[u32] {
        &self.lines
    }

    /// The labels of `column` in all rows that have one, whatever else those lack, in order of first appearance.
    pub fn present_labels(&self, column: &Column) -> Result<Grouping> {
        let present = column.cells().filter(|&cell| !self.notation.is_missing(cell));
        labels::grouping(column.name(), present, None, &self.notation)
    }

    /// Refuses a missing value in `column`.
    pub fn check_complete(&self, column: &Column) -> Result<()> {
        match column.cells().position(|cell| self.notation.is_missing(cell)) {
            Some(row) => {
                Err(self.fault(column, row, "the value is missing, and this procedure cannot leave the row out"))
            }
            None => Ok(()),
        }
    }

    /// Refuses to take the row of `line` after so many `rows` of so many `columns`.
    pub(super) fn check_room(&self, rows: usize, columns: usize, line: usize) -> Result<()> {
        if rows >= MAX_ROWS || rows.saturating_mul(columns) >= MAX_CELLS {
            let place = self.origin.at(line);
            return Err(Error::data(format!(
                "{place}: over the limit of {MAX_ROWS} rows, or {MAX_CELLS} cells in use"
            )));
        }
        Ok(())
    }

    pub(super) fn fault(&self, column: &Column, row: usize, reason: &str) -> Error {
        self.origin.fault(self.lines[row] as usize, column.name(), reason)
    }
}
