//! Lines, split into cells.
//!
//! Unlike a strict CSV parser, this allows spaces around quotes and runs of whitespace as a delimiter, bounds the
//! size of a record, and refuses a quote that is never closed instead of swallowing the rows after it.

use std::io::{BufRead, Read};
use std::ops::Range;

use permstat_core::{Error, Result};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::cell::{NOT_TEXT, trimmed};
use crate::{Cell, MAX_COLUMNS, MAX_LINE};

/// The most bytes of a record whose quotes span lines.
const MAX_SPAN: usize = 1 << 20;

/// How often such a record is split anew, each time that a line may have closed its quotes.
const MAX_ATTEMPTS: usize = 200;

/// What separates cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delimiter {
    /// An ASCII character.
    Byte(u8),
    /// Any run of spaces and tabs.
    Whitespace,
    /// Nothing: each line is one cell.
    None,
}

impl Delimiter {
    fn matches(self, byte: u8) -> bool {
        match self {
            Self::Byte(delimiter) => byte == delimiter,
            Self::Whitespace => byte == b' ' || byte == b'\t',
            Self::None => false,
        }
    }
}

/// The text of one record, whose quotes are closed.
#[derive(Debug)]
pub(super) struct Unsplit {
    pub(super) text: String,
    pub(super) line: usize,
}

/// The cells of one row, without quotes and outer spaces.
#[derive(Debug, Clone, Default)]
pub(crate) struct Record {
    text: String,
    cells: Vec<Range<usize>>,
    line: usize,
    /// See [`swallowed_lines`](Self::swallowed_lines).
    swallowed_lines: usize,
}

impl Record {
    /// The line on which it begins, counted from 1.
    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// The number of cells.
    pub(crate) fn width(&self) -> usize {
        self.cells.len()
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn extent(&self) -> usize {
        (0..self.width()).rfind(|&at| !self.cell(at).is_empty()).map_or(0, |last| last + 1)
    }

    /// The place of the first cell that is not empty.
    pub(crate) fn first_filled(&self) -> Option<usize> {
        self.cells().position(|cell| !cell.is_empty())
    }

    /// One cell as it is spelt. Those past the end are empty.
    #[inline]
    pub(crate) fn cell(&self, at: usize) -> &str {
        trimmed(self.untrimmed(at))
    }

    /// One cell, which is a number if a workbook holds it as one.
    #[inline]
    pub(crate) fn value(&self, at: usize) -> Cell<'_> {
        let cell = self.untrimmed(at);
        if cell.starts_with(NOT_TEXT) { Cell::held_as(cell) } else { Cell::Text(trimmed(cell)) }
    }

    /// The address of a workbook's cell, if it has a formula without a value.
    pub(super) fn uncomputed(&self, at: usize) -> Option<&str> {
        self.untrimmed(at).strip_prefix(NOT_TEXT)?.strip_prefix('=')
    }

    /// The number of lines after the first, if a quote joins them to it although each looks like a row of its own.
    pub(super) fn swallowed_lines(&self) -> usize {
        self.swallowed_lines
    }

    /// All cells.
    pub(crate) fn cells(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.width()).map(|at| self.cell(at))
    }

    #[inline]
    pub(super) fn drop_first(&mut self, count: usize) {
        if count > 0 {
            self.cells.drain(..self.width().min(count));
        }
    }

    /// Takes the cells of `unsplit`, and returns whether it is a row and not blank.
    pub(super) fn fill(&mut self, unsplit: &Unsplit, delimiter: Delimiter) -> bool {
        self.line = unsplit.line;
        self.split(unsplit.text.trim_end_matches('\n'), delimiter);
        self.is_row(&unsplit.text)
    }

    #[inline]
    fn untrimmed(&self, at: usize) -> &str {
        self.cells.get(at).map_or("", |range| &self.text[range.clone()])
    }

    /// A lone `""` is how a file of one column writes a missing value.
    fn is_row(&self, text: &str) -> bool {
        self.cells().any(|cell| !cell.is_empty()) || text.trim_end() == "\"\""
    }

    /// Splits `line`, and returns whether its quotes are closed. It stops just past the limit on columns.
    fn split(&mut self, line: &str, delimiter: Delimiter) -> bool {
        self.text.clear();
        self.cells.clear();
        self.swallowed_lines = 0;
        let is_plain = memchr::memchr(b'"', line.as_bytes()).is_none();
        if let (Delimiter::Byte(delimiter), true) = (delimiter, is_plain) {
            self.text.push_str(line);
            let mut start = 0;
            for_each_place(line.as_bytes(), delimiter, |at| {
                if self.cells.len() < MAX_COLUMNS {
                    self.cells.push(start..at);
                    start = at + 1;
                }
            });
            self.cells.push(start..line.len());
            return true;
        }
        let is_whitespace = delimiter == Delimiter::Whitespace;
        let mut rest = Some(if is_whitespace { line.trim() } else { line });
        while let Some(text) = rest.filter(|_| self.cells.len() <= MAX_COLUMNS) {
            let is_padding = |c| matches!(c, ' ' | '\t') && (is_whitespace || !delimiter.matches(c as u8));
            let start = self.text.len();
            let Some(after) = self.take_cell(text.trim_start_matches(is_padding), delimiter) else {
                return false;
            };
            self.cells.push(start..self.text.len());
            rest = after.get(1..);
        }
        if let Delimiter::Byte(delimiter) = delimiter
            && self.width() > 1
            && line.contains('\n')
            && line.lines().all(|part| memchr::memchr_iter(delimiter, part.as_bytes()).count() + 1 == self.width())
        {
            self.swallowed_lines = line.lines().count() - 1;
        }
        true
    }

    /// Copies the first cell of `text`, and returns the rest from its delimiter on, unless a quote stays open.
    fn take_cell<'a>(&mut self, text: &'a str, delimiter: Delimiter) -> Option<&'a str> {
        let to_delimiter =
            |text: &'a str| text.split_at(text.bytes().position(|byte| delimiter.matches(byte)).unwrap_or(text.len()));
        if let Some(inside) = text.strip_prefix('"') {
            let end = closing_quote(inside)?;
            let (trailing, rest) = to_delimiter(&inside[end + 1..]);
            if trailing.trim().is_empty() {
                self.text.push_str(&inside[..end].replace("\"\"", "\"").replace('\n', " "));
                return Some(rest);
            }
            if inside[..end].contains('\n') {
                return None;
            }
        }
        let (cell, rest) = to_delimiter(text);
        self.text.push_str(cell);
        Some(rest)
    }
}

/// Visits each place of `wanted` in `bytes`. Taking eight bytes at a time suits short cells as well as long ones.
#[inline]
fn for_each_place(bytes: &[u8], wanted: u8, mut visit: impl FnMut(usize)) {
    const LOW_BITS: u64 = u64::from_le_bytes([0x7F; 8]);
    let (words, rest) = bytes.as_chunks::<8>();
    for (number, &word) in words.iter().enumerate() {
        let differences = u64::from_le_bytes(word) ^ u64::from_le_bytes([wanted; 8]);
        // Adding carries into a byte's top bit unless its low bits are 0, so this keeps the top bit of each zero byte.
        let mut found = !(((differences & LOW_BITS) + LOW_BITS) | differences | LOW_BITS);
        while found != 0 {
            visit(8 * number + found.trailing_zeros() as usize / 8);
            found &= found - 1;
        }
    }
    (8 * words.len()..).zip(rest).filter(|&(_, &byte)| byte == wanted).for_each(|(at, _)| visit(at));
}

fn closing_quote(inside: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + inside[from..].find('"')?;
        if !inside[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

/// Appends a line with its end to `text`, and returns whether there was one.
pub(super) fn read_line(reader: &mut dyn BufRead, file: &str, line: usize, text: &mut String) -> Result<bool> {
    match reader.take(MAX_LINE as u64 + 1).read_line(text) {
        Ok(length) if text.len() <= MAX_LINE => Ok(length > 0),
        // The limit may cut a character in two.
        Err(error) if error.get_ref().is_some() || error.kind() != std::io::ErrorKind::InvalidData => {
            Err(Error::data(format!("cannot read {file}: {error}")))
        }
        _ => {
            Err(Error::data(format!("{file}, line {line}: the line is longer than the limit of {} MB", MAX_LINE >> 20)))
        }
    }
}

/// The records of a text that are not blank.
pub(super) struct Records<R> {
    reader: R,
    file: String,
    delimiter: Delimiter,
    lines_read: usize,
    text: String,
}

impl<R: BufRead> Records<R> {
    pub(super) fn new(reader: R, file: &str, delimiter: Delimiter, lines_read: usize) -> Self {
        Self { reader, file: file.to_owned(), delimiter, lines_read, text: String::new() }
    }

    /// Reads the next record into `record`, and returns whether there was one.
    pub(super) fn read(&mut self, record: &mut Record) -> Result<bool> {
        loop {
            self.text.clear();
            if !self.append_line()? {
                return Ok(false);
            }
            self.split_whole(record)?;
            if record.is_row(&self.text) {
                return Ok(true);
            }
        }
    }

    /// The text of the next record, which may be blank, for another thread to split.
    pub(super) fn read_unsplit(&mut self, scratch: &mut Record) -> Result<Option<Unsplit>> {
        self.text.clear();
        if !self.append_line()? {
            return Ok(None);
        }
        let line = self.lines_read;
        // What follows the last quote cannot leave one open, and usually only the label is quoted.
        let quoted = memchr::memrchr(b'"', self.text.as_bytes()).map(|last| &self.text[..=last]);
        if quoted.is_some_and(|quoted| !scratch.split(quoted, self.delimiter)) {
            self.split_whole(scratch)?;
        }
        Ok(Some(Unsplit { text: self.text.clone(), line }))
    }

    /// Splits the line just read, with as many more as its quotes span.
    fn split_whole(&mut self, record: &mut Record) -> Result<()> {
        record.line = self.lines_read;
        let mut attempts = 0;
        while !record.split(self.text.trim_end_matches('\n'), self.delimiter) {
            attempts += 1;
            if attempts > MAX_ATTEMPTS || !self.append_to_next_quote()? {
                return Err(self.fault(record, "a quote opens here and is never closed".into()));
            }
        }
        if record.width() > MAX_COLUMNS {
            return Err(self.fault(record, format!("over the limit of {MAX_COLUMNS} columns")));
        }
        Ok(())
    }

    /// Appends lines up to one that may close a quote, and returns whether there was one.
    fn append_to_next_quote(&mut self) -> Result<bool> {
        loop {
            let start = self.text.len();
            if start > MAX_SPAN || !self.append_line()? {
                return Ok(false);
            }
            if closing_quote(&self.text[start..]).is_some() {
                return Ok(true);
            }
        }
    }

    fn append_line(&mut self) -> Result<bool> {
        self.lines_read += 1;
        let start = self.text.len();
        let has_line = read_line(&mut self.reader, &self.file, self.lines_read, &mut self.text)?;
        if !self.text[start..].is_ascii() {
            let mut line = self.text.split_off(start);
            // An accent may be part of its letter or follow it, and either way it is the same label.
            if !is_nfc(&line) {
                line = line.nfc().collect();
            }
            if self.delimiter != Delimiter::Whitespace {
                line = line.replace('\u{A0}', " ");
            }
            self.text.push_str(&line);
        }
        Ok(has_line)
    }

    fn fault(&self, record: &Record, reason: String) -> Error {
        Error::data(format!("{}, line {}: {reason}", self.file, record.line))
    }
}
