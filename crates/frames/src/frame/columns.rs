//! The columns in use, held as their source has them until a procedure asks for numbers or labels.

use std::borrow::Cow;

use permstat_core::{Error, Result};

use crate::message::Origin;
use crate::{Cell, Column, MAX_CELLS, MAX_ROWS, Notation};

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
        let places = self.roles.iter().filter(|(name, _)| *name == role).flat_map(|(_, places)| places);
        places.map(|&place| &self.columns[place]).collect()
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

    /// Refuses a missing value in `column`.
    pub fn check_complete(&self, column: &Column) -> Result<()> {
        match column.cells().position(|cell| self.notation.is_missing(cell)) {
            Some(row) => {
                Err(self.fault(column, row, "the value is missing, and this procedure cannot leave the row out"))
            }
            None => Ok(()),
        }
    }

    /// The finite numbers of `column` in the rows that are `kept`, with NaN for missing ones. The caller's own numbers
    /// are lent back if they need no change.
    pub fn numbers(&self, column: &Column<'a>, kept: impl Fn(usize) -> bool) -> Result<Cow<'a, [f64]>> {
        let is_usable = |(row, &number): (usize, &f64)| {
            kept(row) && number.is_finite() && !self.notation.is_missing(Cell::Number(number))
        };
        match column.borrowed_numbers() {
            Some(numbers) if numbers.iter().enumerate().all(is_usable) => Ok(numbers.into()),
            _ => self.parse(column, kept, Notation::number, f64::NAN).map(Cow::Owned),
        }
    }

    /// What `parse` makes of the cells of `column` in the rows that are `kept`, and `absent` of missing ones.
    /// A cell that fails is given a second chance, with the decimal mark that its own column shows.
    pub fn parse<T: Copy>(
        &self,
        column: &Column,
        kept: impl Fn(usize) -> bool,
        parse: impl Fn(&Notation, Cell) -> Result<T, String>,
        absent: T,
    ) -> Result<Vec<T>> {
        let attempt = |notation: &Notation| {
            let mut values = Vec::with_capacity(self.lines.len());
            for (row, cell) in column.cells().enumerate().filter(|&(row, _)| kept(row)) {
                let is_missing = !self.is_complete[row] && notation.is_missing(cell);
                let value = if is_missing { Ok(absent) } else { parse(notation, cell) };
                values.push(value.map_err(|reason| self.fault(column, row, &reason))?);
            }
            Ok(values)
        };
        attempt(&self.notation)
            .or_else(|_: Error| attempt(&self.notation.learnt_from(column.cells().filter_map(Cell::text))))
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

    fn fault(&self, column: &Column, row: usize, reason: &str) -> Error {
        self.origin.fault(self.lines[row] as usize, column.name(), reason)
    }
}
