//! A file's header, and its rows one at a time.

use std::io::{BufRead, Cursor, Read};
use std::ops::Range;

use permstat_core::{Error, Result};

use super::asides::{Comments, is_marked};
use super::head::Head;
use super::layout::{DELIMITERS, Layout, Sample};
use super::records::{Records, Unsplit};
use super::workbook::RECOMPUTE;
use super::{Delimiter, Record, Text};
use crate::advice::missing_code_in_row;
use crate::message::Origin;
use crate::notation::looks_numeric;
use crate::rows::extent;
use crate::{Notation, Remarks, Settings};

/// The decimal mark of a matrix is told from this many cells of the sample.
const SAMPLE_CELLS: usize = 100_000;

/// The rows below a file's header. Nothing is kept of a row once the next is read, but for a sample of the first.
pub(crate) struct Reader {
    origin: Origin,
    names: Vec<String>,
    notation: Notation,
    records: Records<Box<dyn BufRead>>,
    splitter: Splitter,
    comments: Comments,
    /// The first rows, with the cells that [`read`](Self::read) gives.
    sample: Vec<Record>,
    /// The columns in use, unless all are.
    used: Option<Vec<usize>>,
    /// Whether rows may end early without remark.
    is_ragged: bool,
    /// Whether the rows of a matrix may have missing values, so that naming a word as one is of use.
    takes_missing: bool,
    /// Whether a nameless first column only counts the rows.
    is_numbered: bool,
    /// Whether a comment has been passed over, and whether a row has looked like one. Each is said once.
    has_skipped_comment: bool,
    has_doubted_row: bool,
    remarks: Remarks,
}

impl std::fmt::Debug for Reader {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader").field("origin", &self.origin).finish_non_exhaustive()
    }
}

impl Reader {
    /// Finds the header, which is likely to have the `wanted` columns.
    pub(crate) fn new(text: Text, wanted: &[&str], settings: &Settings) -> Result<Self> {
        let Text { name: file, mut reader, delimiter: of_workbook } = text;
        let head = Head::read(&mut reader, &file, settings.skip.unwrap_or(0))?;
        let stated = of_workbook.or(settings.delimiter).or_else(|| head.delimiter());
        let sample = Sample { text: &head.text, wanted, starts_with_header: settings.skip.is_some() };
        let layout = sample.best(stated.as_ref().map_or(&DELIMITERS, std::slice::from_ref));
        let layout = layout.unwrap_or_else(|| Layout::bare(stated.unwrap_or(Delimiter::Byte(b','))));

        let whole: Box<dyn BufRead> = Box::new(Cursor::new(head.text).chain(reader));
        let mut records = Records::new(whole, &file, layout.delimiter, head.skipped);
        let mut header = Record::default();
        for _ in 0..=layout.title {
            if !records.read(&mut header)? {
                let after = if head.skipped > 0 { " below the skipped lines" } else { "" };
                return Err(Error::data(format!("{file} is empty{after}")));
            }
        }
        if layout.title > 0 {
            let line = header.line();
            settings.remarks.note(format!("the header of {file} was found on line {line}; --skip overrides that"));
        }
        for _ in 0..layout.subheaders {
            records.read(&mut Record::default())?;
            settings.remarks.note(format!("the further header rows that Qualtrics put in {file} were passed over"));
        }

        let row_names = layout.has_row_names.then_some("");
        let names: Vec<String> = row_names.into_iter().chain(header.cells()).map(str::to_owned).collect();
        let is_workbook = of_workbook.is_some();
        let mut reader = Self {
            origin: Origin::file(&file),
            notation: Notation::new(settings.decimal, &settings.missing),
            records,
            splitter: Splitter { delimiter: layout.delimiter, dropped: 0, width: names.len(), is_workbook },
            names,
            comments: layout.comments,
            sample: layout.body,
            used: None,
            is_ragged: is_workbook,
            takes_missing: false,
            is_numbered: false,
            has_skipped_comment: false,
            has_doubted_row: false,
            remarks: settings.remarks.clone(),
        };
        reader.drop_columns(reader.margin());
        let counts_from =
            |start: usize| (start..).zip(&reader.sample).all(|(count, row)| row.cell(0).parse() == Ok(count));
        let is_nameless = reader.names.first().is_some_and(String::is_empty);
        reader.is_numbered = is_nameless && !reader.sample.is_empty() && (counts_from(0) || counts_from(1));
        Ok(reader)
    }

    /// Lets rows end early, as columns of unequal length do.
    pub(crate) fn allow_ragged(&mut self) {
        self.is_ragged = true;
    }

    /// See [`Rows::allow_missing`](crate::Rows::allow_missing).
    pub(crate) fn allow_missing(&mut self) {
        self.takes_missing = true;
    }

    /// See [`Rows::indexed`](crate::Rows::indexed).
    pub(crate) fn indexed(&self) -> Vec<[&str; 2]> {
        let is_nameless = self.names.len() > 1 && self.names[0].is_empty();
        let is_index = is_nameless && self.sample.iter().all(|row| row.cell(0).parse::<u64>().is_ok());
        self.sample.iter().filter(|_| is_index).map(|row| [row.cell(0), row.cell(1)]).collect()
    }

    /// See [`Rows::skip_index`](crate::Rows::skip_index).
    pub(crate) fn skip_index(&mut self) {
        if !self.indexed().is_empty() {
            self.is_numbered = false;
            self.drop_columns(1);
        }
    }

    /// Says which columns are `used`. Those of them that are `deciding` tell the decimal mark, if they hold only numbers.
    pub(crate) fn use_columns(&mut self, used: &[usize], deciding: &[usize]) {
        let sample = &self.sample;
        let cells = |&column: &usize| sample.iter().filter_map(move |row| row.value(column).text());
        let notation = self.notation.unlearnt();
        let numeric = deciding.iter().filter(|column| notation.could_be_numbers(cells(column)));
        self.notation = notation.learnt_from(numeric.flat_map(cells).take(SAMPLE_CELLS));
        self.used = Some(used.to_vec());
    }

    /// The columns right after `column` that have no name, but numbers in most rows where it has them. They are counted
    /// from 1, as in the file.
    pub(crate) fn unnamed_after(&self, column: usize) -> Range<usize> {
        let rows: Vec<&Record> = self.sample.iter().filter(|row| looks_numeric(row.cell(column))).collect();
        let continues = |&next: &usize| {
            self.names.get(next).is_none_or(String::is_empty)
                && 2 * rows.iter().filter(|row| looks_numeric(row.cell(next))).count() > rows.len()
        };
        let first = self.splitter.dropped + column + 2;
        first..first + (column + 1..).take_while(continues).count()
    }

    /// Whether the first column has no name, and only counts the rows.
    pub(crate) fn has_row_numbers(&self) -> bool {
        self.is_numbered
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    pub(crate) fn is_workbook(&self) -> bool {
        self.splitter.is_workbook
    }

    /// The names of the columns. That of R's row names is empty.
    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    /// How the file writes numbers and missing values.
    pub(crate) fn notation(&self) -> &Notation {
        &self.notation
    }

    /// Reads the next row into `record`, and returns whether there was one.
    pub(crate) fn read(&mut self, record: &mut Record) -> Result<bool> {
        while self.records.read(record)? {
            record.drop_first(self.splitter.dropped);
            if self.splitter.is_plain(record) || self.admit(record)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The text of the next row, for a [`Splitter`].
    pub(super) fn read_unsplit(&mut self, scratch: &mut Record) -> Result<Option<Unsplit>> {
        self.records.read_unsplit(scratch)
    }

    /// What splits this file's rows on any thread.
    pub(super) fn splitter(&self) -> Splitter {
        self.splitter
    }

    /// The error for a cell of a table or a matrix.
    pub(crate) fn fault(&self, record: &Record, column: usize, reason: &str) -> Error {
        let name = self.names.get(column).map_or("", String::as_str);
        let cell = record.value(column);
        let is_first = self.sample.first().is_some_and(|first| first.line() == record.line());
        let row = (1..record.width()).map(|column| record.value(column));
        let mut advice =
            missing_code_in_row(cell, row, &self.notation).filter(|_| self.takes_missing).unwrap_or_default();
        if is_first && self.notation.is_word(cell) {
            advice += ". Only the first column may hold text; if this line is the header, see --skip";
        }
        self.origin.fault(record.line(), name, &format!("{reason}{advice}"))
    }

    /// Whether a `record` that is not [plain](Splitter::is_plain) is a row. It warns of one that is doubtful.
    #[cold]
    pub(super) fn admit(&mut self, record: &Record) -> Result<bool> {
        let place = || self.origin.at(record.line());
        if self.comments.include(record) {
            if !std::mem::replace(&mut self.has_skipped_comment, true) {
                self.remarks.note(format!("{}: this comment was passed over, as was any other", place()));
            }
            return Ok(false);
        }
        if self.comments.may_include(record) && !std::mem::replace(&mut self.has_doubted_row, true) {
            self.remarks
                .warn(format!("{}: the row begins with #, but counts as data; remove it if it is a comment", place()));
        }
        if let lines @ 1.. = record.swallowed_lines() {
            self.remarks.warn(format!(
                "{}: a quote opens here and closes on line {}, which makes one row of those lines; remove it if it is stray",
                place(),
                record.line() + lines
            ));
        }
        if self.is_workbook() {
            return self.admit_of_workbook(record);
        }
        self.check_width(record).map(|()| true)
    }

    /// A workbook's cells cannot slip into other columns, so what stands beside the table is a note of the user's.
    fn admit_of_workbook(&mut self, record: &Record) -> Result<bool> {
        let uncomputed = match &self.used {
            Some(used) => used.iter().find_map(|&column| record.uncomputed(column)),
            None => (0..self.names.len()).find_map(|column| record.uncomputed(column)),
        };
        if let Some(address) = uncomputed {
            let file = self.origin.name();
            return Err(Error::data(format!("{file}, cell {address}: the formula has no value; {RECOMPUTE}")));
        }
        // A matrix would lose a column of numbers.
        if self.used.is_none() && looks_numeric(record.cell(self.names.len())) {
            self.check_width(record)?;
        }
        Ok(record.first_filled().is_some_and(|first| first < self.names.len()))
    }

    fn check_width(&mut self, record: &Record) -> Result<()> {
        let cells = record.width();
        let columns = self.names.len();
        let mismatch =
            || format!("{}: the row has {cells} cells, but the header has {columns}", self.origin.at(record.line()));
        let advice = match self.splitter.delimiter {
            _ if cells == columns => return Ok(()),
            Delimiter::Whitespace => {
                "with spaces as the delimiter, write NA for a missing value and quote a label that has a space, or set --delimiter"
            }
            Delimiter::Byte(b',') if record.extent() > columns => {
                "quote a cell that has a comma, such as a number with a decimal comma, or set --delimiter or --skip"
            }
            _ if record.extent() > columns && self.is_workbook() => "name every column, or set --skip",
            _ if record.extent() > columns => "name every column, or set --delimiter or --skip",
            _ => {
                if cells < extent(&self.names) && !self.is_ragged {
                    self.remarks.warn(format!("{}; the absent cells count as missing", mismatch()));
                    self.is_ragged = true;
                }
                return Ok(());
            }
        };
        Err(Error::data(format!("{}; {advice}", mismatch())))
    }

    /// The number of empty columns to the left of the table, as when it begins in column B of a sheet.
    fn margin(&self) -> usize {
        let header = self.names.iter().position(|name| !name.is_empty()).unwrap_or(0);
        self.sample.iter().filter_map(Record::first_filled).fold(header, usize::min)
    }

    /// Leaves out so many first columns. Until told otherwise, the next has labels and all others tell the decimal mark.
    fn drop_columns(&mut self, count: usize) {
        self.names.drain(..count);
        self.sample.iter_mut().for_each(|row| row.drop_first(count));
        self.splitter.dropped += count;
        self.splitter.width = self.names.len();
        let named = extent(&self.names);
        let cells = self.sample.iter().flat_map(|row| (1..named).filter_map(|column| row.value(column).text()));
        self.notation = self.notation.unlearnt().learnt_from(cells.take(SAMPLE_CELLS));
    }
}

/// Splits rows as [`Reader::read`] does.
#[derive(Debug, Clone, Copy)]
pub(super) struct Splitter {
    delimiter: Delimiter,
    /// So many first cells are left out, and so many should follow them.
    dropped: usize,
    width: usize,
    is_workbook: bool,
}

impl Splitter {
    /// Splits `unsplit` into `record`, and returns whether it is a row and not blank.
    pub(super) fn split(self, unsplit: &Unsplit, record: &mut Record) -> bool {
        let is_row = record.fill(unsplit, self.delimiter);
        record.drop_first(self.dropped);
        is_row
    }

    /// Whether `record` is a row beyond doubt. Any other is for the reader to [admit](Reader::admit).
    #[inline]
    pub(super) fn is_plain(self, record: &Record) -> bool {
        let is_computed = || (0..self.width).all(|column| record.uncomputed(column).is_none());
        record.width() == self.width
            && record.swallowed_lines() == 0
            && !is_marked(record)
            && (!self.is_workbook || is_computed())
    }
}
