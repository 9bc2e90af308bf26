//! The cells of a column as numbers.

use std::borrow::Cow;

use permstat_core::{Error, Result};

use super::Frame;
use crate::dates::Moment;
use crate::notation::looks_numeric;
use crate::{Cell, Column, Notation, advice, quoted};

/// Whether a column holds dates is told from so many of its cells.
const SAMPLE_CELLS: usize = 1000;

impl<'a> Frame<'a> {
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
    /// A cell that fails is given a second chance: as a date if its column holds dates, or else with the decimal mark
    /// that its own column shows.
    pub fn parse<T: Copy>(
        &self,
        column: &Column,
        kept: impl Fn(usize) -> bool,
        parse: impl Fn(&Notation, Cell) -> Result<T, String>,
        absent: T,
    ) -> Result<Vec<T>> {
        let cells = || column.cells().enumerate().filter(|&(row, _)| kept(row));
        let attempt = |notation: &Notation| {
            let mut values = Vec::with_capacity(self.lines.len());
            for (row, cell) in cells() {
                let is_missing = !self.is_complete[row] && notation.is_missing(cell);
                let value = if is_missing { Ok(absent) } else { parse(notation, cell) };
                values.push(value.map_err(|reason| (row, cell, reason))?);
            }
            Ok(values)
        };
        let second_chance = |_| match self.moment_of(column, &kept) {
            Some(moment) => attempt(&self.notation.for_dates(moment)).inspect(|_| {
                self.remarks.note(format!("column {} was read as {}", quoted(column.name()), moment.scale()));
            }),
            None => attempt(&self.notation.learnt_from(column.cells().filter_map(Cell::text))),
        };
        attempt(&self.notation).or_else(second_chance).map_err(|(row, cell, reason)| -> Error {
            let cells = cells().map(|(_, cell)| cell);
            let advice = advice::for_column(cell, cells, &self.notation, || self.is_label(cell));
            self.fault(column, row, &(reason + &advice.unwrap_or_default()))
        })
    }

    /// The kind of date that most of the `kept` cells of `column` are, if most are dates.
    pub fn moment_of(&self, column: &Column, kept: impl Fn(usize) -> bool) -> Option<Moment> {
        let present = column.cells().enumerate().filter(|&(row, cell)| kept(row) && !self.notation.is_missing(cell));
        let moments: Vec<_> = present.take(SAMPLE_CELLS).map(|(_, cell)| cell.text().and_then(Moment::of)).collect();
        let count = |moment: &Moment| moments.iter().filter(|&&other| other == Some(*moment)).count();
        Moment::ALL.into_iter().max_by_key(count).filter(|_| 2 * moments.iter().flatten().count() > moments.len())
    }

    /// Whether a column in use that holds no numbers has this `word`.
    fn is_label(&self, word: Cell) -> bool {
        let is_number = |cell: Cell| !self.notation.is_missing(cell) && cell.text().is_none_or(looks_numeric);
        let mut columns = self.columns.iter().chain(self.beside.iter().flat_map(|beside| &beside.columns));
        columns.any(|column| column.cells().any(|cell| cell == word) && !column.cells().any(is_number))
    }
}
