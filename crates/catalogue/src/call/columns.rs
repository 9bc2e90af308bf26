//! Columns as numbers and as text.

use std::borrow::Cow;
use std::ops::Deref;
use std::rc::Rc;

use permstat::{Error, Result, Variables};
use permstat_frames::{Cell, Column, Frame, MAX_CELLS, Notation, listed};

use super::Call;
use super::view::{Missing, required};
use crate::declare::roles::{COLUMNS, ID, RATERS, Role};

/// The numbers of a column, with its name. It dereferences to a slice.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Variable<'a> {
    /// The name in the header.
    pub(crate) name: String,
    /// The numbers. They are the caller's own where those are in memory, and every row counts once.
    pub(crate) values: Cow<'a, [f64]>,
}

impl Deref for Variable<'_> {
    type Target = [f64];

    fn deref(&self) -> &[f64] {
        &self.values
    }
}

impl<'a> Call<'a> {
    /// The one column of a role, as finite numbers.
    pub(crate) fn numbers(&self, role: Role) -> Result<Variable<'a>> {
        self.with_column(role, |frame, column| self.variable(frame, column))
    }

    /// The one column of a role, with `None` for the missing values that the call [keeps](Self::keeping_missing).
    pub(crate) fn optional_numbers(&self, role: Role) -> Result<Vec<Option<f64>>> {
        self.with_column(role, |frame, column| {
            let number = |notation: &Notation, cell: Cell| notation.number(cell).map(Some);
            self.expanded(frame.parse(column, |row| self.keeps(frame, row), number, None)?)
        })
    }

    /// The columns of a role, one or more, as named variables.
    pub(crate) fn variables(&self, role: Role) -> Result<Variables<'static>> {
        self.with_columns(role, |frame, columns| {
            // The columns of raters are compared with each other, so they must be on one scale.
            let together = if role.name == RATERS.name { columns.len().max(1) } else { 1 };
            let mut values = Vec::new();
            for part in columns.chunks(together) {
                for numbers in self.on_one_scale(frame, part)? {
                    reserve(&mut values, numbers.len().saturating_mul(columns.len()))?;
                    values.extend_from_slice(&numbers);
                }
            }
            Variables::column_major(values, columns.len())?.named(columns.iter().map(|column| column.name()))
        })
    }

    /// The columns of a role one after another, with NaN for the missing values that the call [keeps](Self::keeping_missing_in).
    pub(crate) fn numbers_with_gaps(&self, role: Role) -> Result<Vec<f64>> {
        self.with_columns(role, |frame, columns| {
            let mut values = Vec::new();
            for column in columns {
                let numbers =
                    self.expanded(frame.parse(column, |row| self.keeps(frame, row), Notation::number, f64::NAN)?)?;
                reserve(&mut values, numbers.len().saturating_mul(columns.len()))?;
                values.extend(numbers);
            }
            Ok(values)
        })
    }

    /// The same call on the rows that have a value in every column of the roles other than `role`.
    pub(crate) fn keeping_missing_in(&self, role: Role) -> Result<Self> {
        let frame = self.frame()?;
        let others = self.roles().into_iter().filter(|&(name, _)| name != role.name);
        let is_kept = frame.is_complete_in(others.flat_map(|(name, _)| frame.columns(name)));
        let rows: Vec<usize> = (0..is_kept.len()).filter(|&row| is_kept[row]).collect();
        self.session.dropped_rows.set(is_kept.len() - rows.len());
        let kept = if rows.len() == is_kept.len() { frame } else { Rc::new(self.reading(|| frame.selected(&rows))?) };
        Ok(Self { matched: Some(kept), ..self.keeping_missing() })
    }

    /// The names of a role's columns, as the header spells them.
    pub(crate) fn names(&self, role: Role) -> Result<Vec<String>> {
        self.with_columns(role, |_, columns| Ok(columns.iter().map(|column| column.name().to_owned()).collect()))
    }

    /// Whether the columns of a role hold only numbers, so that one that may be text can be read either way.
    pub(crate) fn is_numeric(&self, role: Role) -> Result<bool> {
        self.with_columns(role, |frame, columns| {
            let is_numeric =
                |column: &&Column| frame.parse(column, |row| self.keeps(frame, row), Notation::number, 0.0).is_ok();
            Ok(columns.iter().all(is_numeric))
        })
    }

    /// The cells of each of a role's columns, as they were written.
    pub(crate) fn texts(&self, role: Role) -> Result<Vec<Vec<String>>> {
        self.with_columns(role, |frame, columns| columns.iter().map(|column| self.text_of(frame, column)).collect())
    }

    /// A label for each row: its `--id`; else its first cell, where that matches it to another file; else its number in the file.
    pub(crate) fn row_labels(&self) -> Result<Vec<String>> {
        if self.has(ID) {
            return self.with_column(ID, |frame, column| self.text_of(frame, column));
        }
        let frame = self.frame()?;
        let role = if frame.columns(ID.name).is_empty() { Frame::FIRST } else { ID.name };
        self.reading(|| match frame.columns(role).first() {
            Some(column) => self.text_of(frame.part(role), column),
            None => self.expanded(self.kept_rows()?.iter().map(|row| (row + 1).to_string()).collect()),
        })
    }

    /// The places, from 0, of the rows that are not left out: among all of the file, or the labels that they match.
    pub(crate) fn kept_rows(&self) -> Result<Vec<usize>> {
        let frame = self.frame()?;
        Ok((0..frame.is_complete().len()).filter(|&row| self.keeps(&frame, row)).map(|row| frame.place(row)).collect())
    }

    pub(super) fn with_columns<T>(
        &self,
        role: Role,
        read: impl FnOnce(&Frame<'a>, &[&Column<'a>]) -> Result<T>,
    ) -> Result<T> {
        if !self.has(role) {
            return Err(required(role.name));
        }
        let frame = self.frame()?;
        let columns = frame.columns(role.name);
        self.session.mark_read(role.name);
        self.session.mark_read(COLUMNS.name);
        self.reading(|| self.count_dropped(&frame).and_then(|()| read(frame.part(role.name), &columns)))
    }

    pub(super) fn with_column<T>(
        &self,
        role: Role,
        read: impl FnOnce(&Frame<'a>, &Column<'a>) -> Result<T>,
    ) -> Result<T> {
        self.with_columns(role, |frame, columns| match columns {
            [column] => read(frame, column),
            _ => {
                let names: Vec<String> = columns.iter().map(|column| column.name().to_owned()).collect();
                Err(Error::setting(role.name, format!("takes one column here, not {}", listed(&names))))
            }
        })
    }

    /// The cells of the rows that are kept.
    pub(super) fn cells<'f>(&self, frame: &'f Frame, column: &'f Column) -> impl Iterator<Item = Cell<'f>> {
        let keeps_all = self.missing != Missing::Drop;
        let cells = column.cells().zip(frame.is_complete());
        cells.filter(move |&(_, &is_complete)| is_complete || keeps_all).map(|(cell, _)| cell)
    }

    pub(super) fn check_complete(&self, frame: &Frame, column: &Column) -> Result<()> {
        if self.missing == Missing::Drop { Ok(()) } else { frame.check_complete(column) }
    }

    pub(super) fn keeps(&self, frame: &Frame, row: usize) -> bool {
        self.missing != Missing::Drop || frame.is_complete()[row]
    }

    fn count_dropped(&self, frame: &Frame) -> Result<()> {
        if self.missing == Missing::Drop {
            let dropped = frame.is_complete().iter().filter(|&&is_complete| !is_complete).count();
            if dropped == frame.is_complete().len() {
                return Err(Error::data(format!(
                    "every row of {} has a missing value in a column in use",
                    frame.name()
                )));
            }
            self.session.dropped_rows.set(dropped);
        }
        Ok(())
    }

    pub(super) fn variable(&self, frame: &Frame<'a>, column: &Column<'a>) -> Result<Variable<'a>> {
        let values = self.on_one_scale(frame, &[column])?.pop().unwrap_or_default();
        Ok(Variable { name: column.name().to_owned(), values })
    }

    pub(super) fn text_of(&self, frame: &Frame, column: &Column) -> Result<Vec<String>> {
        if self.missing == Missing::Refuse {
            frame.check_complete(column)?;
        }
        self.expanded(self.cells(frame, column).map(|cell| cell.spelt().into_owned()).collect())
    }
}

/// Makes room for so many `cells` in all.
fn reserve(values: &mut Vec<f64>, cells: usize) -> Result<()> {
    if cells > MAX_CELLS || values.try_reserve_exact(cells - values.len()).is_err() {
        return Err(Error::data(format!("{cells} numbers are over the limit of {MAX_CELLS}, or of memory")));
    }
    Ok(())
}
