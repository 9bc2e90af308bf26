//! The rows of any source, one at a time.

use std::collections::HashSet;

use permstat_core::{Error, Result};

use crate::column::Cursor;
use crate::file::{Reader, Record};
use crate::header::Header;
use crate::labels::Index;
use crate::message::Origin;
use crate::notation::looks_numeric;
use crate::summaries::review_label;
use crate::{Cell, Column, Dataset, Notation, Remarks, Settings, quoted};

/// A cursor that starts above the first row. Nothing is kept of a row once it has [advanced](Self::advance) past it.
#[derive(Debug)]
pub struct Rows<'a> {
    pub(crate) backing: Backing<'a>,
    remarks: Remarks,
}

#[derive(Debug)]
pub(crate) enum Backing<'a> {
    File {
        reader: Box<Reader>,
        current: Record,
    },
    Memory {
        dataset: &'a Dataset<'a>,
        notation: Notation,
        /// One for each column, made when the first row is asked for.
        cursors: Vec<Cursor<'a>>,
        current: Vec<Cell<'a>>,
        /// The number of the current row, from 1.
        row: usize,
    },
}

impl<'a> Rows<'a> {
    pub(crate) fn of_file(reader: Reader) -> Self {
        Self {
            remarks: reader.remarks().clone(),
            backing: Backing::File { reader: Box::new(reader), current: Record::default() },
        }
    }

    pub(crate) fn of_dataset(dataset: &'a Dataset<'a>, settings: &Settings) -> Self {
        let notation = Notation::new(settings.decimal, &settings.missing).in_memory();
        Self {
            remarks: settings.remarks.clone(),
            backing: Backing::Memory { dataset, notation, cursors: Vec::new(), current: Vec::new(), row: 0 },
        }
    }

    /// What messages call the source.
    pub fn name(&self) -> &str {
        self.origin().name()
    }

    /// The names of the columns. That of R's row names is empty.
    pub fn names(&self) -> &[String] {
        match &self.backing {
            Backing::File { reader, .. } => reader.names(),
            Backing::Memory { dataset, .. } => dataset.names(),
        }
    }

    /// The number of columns up to the last that has a name.
    pub fn extent(&self) -> usize {
        extent(self.names())
    }

    /// Whether the source has all the columns that a role's value names.
    pub fn has_columns(&self, list: &str) -> bool {
        Header::new(self.origin(), self.names()).has_all(list)
    }

    /// Says that only these `columns` will be read, as numbers. No other then has a say in the decimal mark.
    pub fn use_numbers(&mut self, columns: &[usize]) {
        self.use_columns(columns, columns);
    }

    /// See [`Reader::use_columns`].
    pub(crate) fn use_columns(&mut self, used: &[usize], deciding: &[usize]) {
        if let Backing::File { reader, .. } = &mut self.backing {
            reader.use_columns(used, deciding);
        }
    }

    /// How the source writes numbers and missing values.
    #[inline]
    pub fn notation(&self) -> &Notation {
        match &self.backing {
            Backing::File { reader, .. } => reader.notation(),
            Backing::Memory { notation, .. } => notation,
        }
    }

    /// Whether the source is a workbook.
    pub fn is_workbook(&self) -> bool {
        matches!(&self.backing, Backing::File { reader, .. } if reader.is_workbook())
    }

    /// Lets the rows of a file end early, as columns of unequal length do.
    pub fn allow_ragged(&mut self) {
        if let Backing::File { reader, .. } = &mut self.backing {
            reader.allow_ragged();
        }
    }

    /// Says that a missing value would be no fault, so that the error for a word may advise naming it as one.
    pub fn allow_missing(&mut self) {
        if let Backing::File { reader, .. } = &mut self.backing {
            reader.allow_missing();
        }
    }

    /// The first two cells of a file's first rows, if the first column has no name and holds whole numbers. It may be the
    /// index that R and pandas write, with gaps where they have filtered the rows; or it may hold the labels.
    pub fn indexed(&self) -> Vec<[&str; 2]> {
        match &self.backing {
            Backing::File { reader, .. } => reader.indexed(),
            Backing::Memory { .. } => Vec::new(),
        }
    }

    /// Passes over the first column, if the rows are [`indexed`](Self::indexed).
    pub fn skip_index(&mut self) {
        if let Backing::File { reader, .. } = &mut self.backing {
            reader.skip_index();
        }
    }

    /// Passes over an index that only counts the rows, if text follows it.
    pub fn skip_row_numbers_before_text(&mut self) {
        let is_text = |[_, next]: &[&str; 2]| !looks_numeric(next) && !self.notation().is_missing(Cell::Text(next));
        if self.has_row_numbers() && self.indexed().first().is_some_and(is_text) {
            self.skip_index();
        }
    }

    /// Passes over an index if the column after it has more of the `labels` by which the rows are to be found.
    pub fn skip_index_before(&mut self, labels: &[String]) {
        let indexed = self.indexed();
        let Some(&[number, next]) = indexed.first() else { return };
        let index = Index::new(labels);
        let [in_index, in_next] = [0, 1]
            .map(|at| indexed.iter().filter_map(|cells| index.find_loosely(cells[at])).collect::<HashSet<_>>().len());
        let begins_with_label = index.find_loosely(next).is_some() && index.find_loosely(number).is_none();
        if in_next > in_index || (in_next == in_index && begins_with_label) {
            self.skip_index();
        } else if in_next == in_index
            && in_index > 1
            && indexed.iter().any(|[number, next]| index.find(number) != index.find(next))
        {
            self.remarks.warn(format!(
                "the rows of {} were matched by its first column, which has no name; remove that if they should be matched by {}",
                self.name(),
                quoted(&self.names()[1])
            ));
        }
    }

    /// Moves to the next row, and returns whether there was one.
    pub fn advance(&mut self) -> Result<bool> {
        match &mut self.backing {
            Backing::File { reader, current } => reader.read(current),
            Backing::Memory { dataset, cursors, current, row, .. } => {
                if *row == 0 {
                    *cursors = dataset.columns().iter().map(Column::cursor).collect();
                }
                *row += 1;
                current.clear();
                current.extend(cursors.iter_mut().map_while(Iterator::next));
                Ok(*row <= dataset.length())
            }
        }
    }

    /// A cell of the current row. Those past its end are empty.
    #[inline]
    pub fn cell(&self, column: usize) -> Cell<'_> {
        match &self.backing {
            Backing::File { current, .. } => current.value(column),
            Backing::Memory { current, .. } => current.get(column).copied().unwrap_or(Cell::Text("")),
        }
    }

    /// The first cell of the current row, as its label.
    pub fn label(&self) -> String {
        self.cell(0).spelt().into_owned()
    }

    /// Warns if the label of the current row says that it sums up the others.
    pub fn review_label(&self) {
        review_label(&self.cell(0).spelt(), self.origin(), &self.remarks);
    }

    /// Whether a cell of the current row is a missing value.
    #[inline]
    pub fn is_missing(&self, column: usize) -> bool {
        self.notation().is_missing(self.cell(column))
    }

    /// The finite number in a cell of the current row, or NaN if it is missing.
    #[inline]
    pub fn number(&self, column: usize) -> Result<f64> {
        self.notation().number_or_nan(self.cell(column)).map_err(|reason| self.fault(column, &reason))
    }

    /// The error for a cell of the current row.
    pub fn fault(&self, column: usize, reason: &str) -> Error {
        match &self.backing {
            Backing::File { reader, current } => reader.fault(current, column, reason),
            Backing::Memory { dataset, row, .. } => {
                dataset.origin().fault(*row, dataset.names().get(column).map_or("", String::as_str), reason)
            }
        }
    }

    /// The line of the file on which the current row begins, or its number among the rows in memory.
    pub(crate) fn line(&self) -> usize {
        match &self.backing {
            Backing::File { current, .. } => current.line(),
            Backing::Memory { row, .. } => *row,
        }
    }

    /// The first column past the header in which the current row has a number. Text there is a note of the user's.
    pub(crate) fn unlabelled_number(&self) -> Option<usize> {
        match &self.backing {
            Backing::File { current, .. } => {
                (self.extent()..current.width()).find(|&at| looks_numeric(current.cell(at)))
            }
            Backing::Memory { current, .. } => (self.extent()..current.len()).find(|&at| !current[at].is_blank()),
        }
    }

    /// Whether the first column of a file has no name, and only counts the rows.
    pub(crate) fn has_row_numbers(&self) -> bool {
        matches!(&self.backing, Backing::File { reader, .. } if reader.has_row_numbers())
    }

    pub(crate) fn origin(&self) -> &Origin {
        match &self.backing {
            Backing::File { reader, .. } => reader.origin(),
            Backing::Memory { dataset, .. } => dataset.origin(),
        }
    }

    pub(crate) fn remarks(&self) -> &Remarks {
        &self.remarks
    }
}

/// The number of `names` up to the last that is not empty.
pub(crate) fn extent(names: &[String]) -> usize {
    names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1)
}
