//! A file's header, and its rows one at a time.

use std::io::{BufRead, Cursor, Read};

use permstat_core::{Error, Result};

use super::layout::{DELIMITERS, Sample};
use super::records::{Records, Unsplit, read_line};
use super::{Delimiter, Record, Text};
use crate::message::Origin;
use crate::notation::looks_numeric;
use crate::rows::extent;
use crate::{Cell, MAX_COLUMNS, Notation, Remarks, Settings};

/// The layout is told from this many lines, or fewer if they come to `SAMPLE_BYTES`.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 16;

/// A title cannot be told from a header by fewer lines, so long lines may take up to `SAMPLE_BYTES_AT_MOST`.
const SAMPLE_LINES_AT_LEAST: usize = 8;
const SAMPLE_BYTES_AT_MOST: usize = 256 * SAMPLE_BYTES;

/// The decimal mark is told from this many cells of the sample.
const SAMPLE_CELLS: usize = 100_000;

/// The rows below a file's header. Nothing is kept of a row once the next is read.
pub(crate) struct Reader {
    origin: Origin,
    names: Vec<String>,
    notation: Notation,
    delimiter: Delimiter,
    records: Records<Box<dyn BufRead>>,
    is_workbook: bool,
    /// Whether rows may end early without remark.
    is_ragged: bool,
    /// The first two cells of the first row, if a nameless first column only counts the rows.
    numbered: Option<[String; 2]>,
    drops_first: bool,
    first_line: Option<usize>,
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
        let (head, skipped, declared) = read_head(&mut reader, &file, settings.skip.unwrap_or(0))?;
        let stated = of_workbook.or(settings.delimiter).or(declared).or_else(|| overflowing(&head));
        let sample = Sample { text: &head, wanted, starts_with_header: settings.skip.is_some() };
        let layout = sample.best(stated.as_ref().map_or(&DELIMITERS, std::slice::from_ref));
        let delimiter = layout.as_ref().map_or(stated.unwrap_or(Delimiter::Byte(b',')), |layout| layout.delimiter);

        let whole: Box<dyn BufRead> = Box::new(Cursor::new(head).chain(reader));
        let mut records = Records::new(whole, &file, delimiter, skipped);
        let mut header = Record::default();
        let title = layout.as_ref().map_or(0, |layout| layout.title);
        for _ in 0..=title {
            if !records.read(&mut header)? {
                let after = if skipped > 0 { " below the skipped lines" } else { "" };
                return Err(Error::data(format!("{file} is empty{after}")));
            }
        }
        if title > 0 {
            let line = header.line();
            settings.remarks.note(format!("the header of {file} was found on line {line}; --skip overrides that"));
        }
        let row_names = layout.as_ref().is_some_and(|layout| layout.has_row_names).then_some("");
        let mut names: Vec<String> =
            row_names.into_iter().chain(header.cells().take(header.extent())).map(str::to_owned).collect();

        let cells = layout.iter().flat_map(|layout| &layout.body).flat_map(Record::cells);
        let notation = Notation::new(settings.decimal, &settings.missing).learnt_from(cells.take(SAMPLE_CELLS));
        let body = layout.as_ref().map_or(&[][..], |layout| &layout.body);
        let counts_from = |start: usize| (start..).zip(body).all(|(number, row)| row.cell(0).parse() == Ok(number));
        let is_numbered = (row_names.is_some() || header.cell(0).is_empty()) && (counts_from(0) || counts_from(1));
        let numbered = body.first().filter(|_| is_numbered).map(|row| [0, 1].map(|at| row.cell(at).to_owned()));
        names.resize(names.len().max(header.width()), String::new());
        Ok(Self {
            origin: Origin::file(&file),
            names,
            notation,
            delimiter,
            records,
            is_workbook: of_workbook.is_some(),
            is_ragged: of_workbook.is_some(),
            numbered,
            drops_first: false,
            first_line: None,
            remarks: settings.remarks.clone(),
        })
    }

    /// Lets rows end early, as columns of unequal length do.
    pub(crate) fn allow_ragged(&mut self) {
        self.is_ragged = true;
    }

    /// See [`Rows::skip_row_numbers`](crate::Rows::skip_row_numbers).
    pub(crate) fn skip_row_numbers(&mut self, is_labelled: impl Fn(&str, &str) -> bool) {
        if self.names.len() > 1 && self.numbered.take_if(|[number, next]| is_labelled(number, next)).is_some() {
            self.names.remove(0);
            self.drops_first = true;
        }
    }

    /// Whether the first column has no name, and only counts the rows.
    pub(crate) fn has_row_numbers(&self) -> bool {
        self.numbered.is_some()
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    pub(crate) fn is_workbook(&self) -> bool {
        self.is_workbook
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
        let has_row = self.records.read(record)?;
        self.first_line.get_or_insert(record.line());
        if self.drops_first {
            record.drop_first();
        }
        if has_row && record.width() != self.names.len() {
            self.check_width(record)?;
        }
        Ok(has_row)
    }

    /// The text of the next row, for a [`Splitter`].
    pub(super) fn read_unsplit(&mut self, scratch: &mut Record) -> Result<Option<Unsplit>> {
        let unsplit = self.records.read_unsplit(scratch)?;
        self.first_line = self.first_line.or(unsplit.as_ref().map(|unsplit| unsplit.line));
        Ok(unsplit)
    }

    /// What splits this file's rows on any thread.
    pub(super) fn splitter(&self) -> Splitter {
        Splitter { delimiter: self.delimiter, drops_first: self.drops_first }
    }

    /// The error for a cell.
    pub(crate) fn fault(&self, record: &Record, column: usize, reason: &str) -> Error {
        let name = self.names.get(column).map_or("", String::as_str);
        let cell = record.cell(column);
        let is_word =
            cell.contains(char::is_alphabetic) && !looks_numeric(cell) && !self.notation.is_missing(Cell::Text(cell));
        let advice = match is_word && self.first_line == Some(record.line()) {
            true => ". Only the first column may hold text; if this line is the header, see --skip",
            false => "",
        };
        self.origin.fault(record.line(), name, &format!("{reason}{advice}"))
    }

    #[cold]
    pub(super) fn check_width(&mut self, record: &Record) -> Result<()> {
        let cells = record.width();
        let columns = self.names.len();
        let mismatch =
            || format!("{}: the row has {cells} cells, but the header has {columns}", self.origin.at(record.line()));
        let advice = match self.delimiter {
            Delimiter::Whitespace => {
                "with spaces as the delimiter, write NA for a missing value and quote a label that has a space, or set --delimiter"
            }
            _ if record.extent() > columns && self.delimiter == Delimiter::Byte(b',') => {
                "quote a cell that has a comma, such as a number with a decimal comma, or set --delimiter or --skip"
            }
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
}

/// Splits rows as [`Reader::read`] does.
#[derive(Debug, Clone, Copy)]
pub(super) struct Splitter {
    delimiter: Delimiter,
    drops_first: bool,
}

impl Splitter {
    /// Splits `unsplit` into `record`, and returns whether it is a row and not blank.
    pub(super) fn split(self, unsplit: &Unsplit, record: &mut Record) -> bool {
        let is_row = record.fill(unsplit, self.delimiter);
        if self.drops_first {
            record.drop_first();
        }
        is_row
    }
}

/// A delimiter that would split the first line into more than the most columns, so that reading says so.
fn overflowing(head: &str) -> Option<Delimiter> {
    let first = head.lines().next().filter(|line| line.len() >= MAX_COLUMNS)?;
    let count = |&byte: &u8| memchr::memchr_iter(byte, first.as_bytes()).count();
    b"\t;,| "
        .iter()
        .find(|byte| count(byte) >= MAX_COLUMNS)
        .map(|&byte| if byte == b' ' { Delimiter::Whitespace } else { Delimiter::Byte(byte) })
}

/// The first lines after those to `skip`, the number of lines before them, and a delimiter declared by `sep=`.
fn read_head(reader: &mut dyn BufRead, file: &str, skip: usize) -> Result<(String, usize, Option<Delimiter>)> {
    let mut head = String::new();
    let mut line = String::new();
    let mut skipped = 0;
    let mut sampled = 0;
    let mut declared = None;
    while (sampled < SAMPLE_LINES_AT_LEAST && head.len() < SAMPLE_BYTES_AT_MOST)
        || (sampled < SAMPLE_LINES && head.len() < SAMPLE_BYTES)
    {
        line.clear();
        if !read_line(reader, file, skipped + sampled + 1, &mut line)? {
            break;
        }
        if let (0, &[b's', b'e', b'p', b'=', delimiter]) = (sampled, line.trim_matches(['\n', '"']).as_bytes()) {
            declared = Some(Delimiter::Byte(delimiter));
            skipped += 1;
        } else if skipped < skip || sampled == 0 && line.trim().is_empty() {
            skipped += 1;
        } else {
            head.push_str(&line);
            sampled += 1;
        }
    }
    Ok((head, skipped, declared))
}
