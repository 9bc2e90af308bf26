//! Sparse matrices in the coordinate format of Matrix Market, as 10x Genomics writes them.

use permstat_core::{Error, Result};

use super::Text;
use super::records::read_line;
use crate::sparse::{Entry, SparseRows};
use crate::{Cell, MAX_CELLS, MAX_ROWS, Mark, Notation, Settings, quoted};

const BANNER: &str = "%%MatrixMarket";

/// Room is first made for so many entries, and then doubled. The header alone is not trusted with memory.
const FIRST_ENTRIES: usize = 1 << 12;

/// A file whose header has been read, and whose entries have not.
#[derive(Debug)]
pub struct Market {
    lines: Lines,
    notation: Notation,
    /// Whether the entries have no values, and each stands for 1.
    is_pattern: bool,
    /// The line that gives the sizes.
    size_line: usize,
    rows: usize,
    columns: usize,
    entries: usize,
}

impl Market {
    /// Whether a `text` is in this format.
    pub(crate) fn is_format_of(text: &mut Text) -> Result<bool> {
        // Some writers put only one percent sign.
        let line = text.first_line()?;
        let word = line.split_ascii_whitespace().next().unwrap_or_default();
        Ok(word.eq_ignore_ascii_case(BANNER) || word.eq_ignore_ascii_case(&BANNER[1..]))
    }

    /// Reads the header of a `text` in this format.
    pub(crate) fn open(text: Text, settings: &Settings) -> Result<Self> {
        let mut lines = Lines { text, number: 0, line: String::new() };
        while lines.advance()? && lines.line.trim().is_empty() {}
        let banner = lines.line.to_ascii_lowercase();
        let is_pattern = match banner.split_ascii_whitespace().collect::<Vec<_>>()[1..] {
            ["matrix", "coordinate", "pattern", "general"] => true,
            ["matrix", "coordinate", "real" | "double" | "integer" | "unsigned-integer", "general"] => false,
            ref kind => {
                return Err(lines.fault(&format!(
                    "the kind is {}, but must be 'matrix coordinate', then real, integer or pattern, then general; save a dense one as a table",
                    quoted(&kind.join(" "))
                )));
            }
        };

        if !lines.advance_to_data()? {
            return Err(lines.fault("the file ends before the sizes of its matrix"));
        }
        let sizes: Option<Vec<usize>> = lines.line.split_ascii_whitespace().map(whole_number).collect();
        let Some(&[rows, columns, entries]) = sizes.as_deref() else {
            return Err(lines.fault("this must be three whole numbers: the rows, the columns and the entries"));
        };
        if rows == 0 || columns == 0 {
            return Err(lines.fault("the matrix is empty"));
        } else if entries > rows.saturating_mul(columns) {
            return Err(lines.fault(&format!("{entries} entries do not fit in {rows} rows and {columns} columns")));
        } else if rows.max(columns) > MAX_ROWS || entries > MAX_CELLS {
            let limits = format!("{MAX_ROWS} rows or columns, or of {MAX_CELLS} entries");
            return Err(lines.fault(&format!("the matrix is over the limit of {limits}")));
        }
        let notation = Notation::new(settings.decimal.or(Some(Mark::Point)), &settings.missing);
        if notation.is_missing(Cell::Number(0.0)) {
            return Err(Error::setting("missing", "cannot be 0 in a sparse matrix, which does not list its zeros"));
        }
        Ok(Self { size_line: lines.number, lines, notation, is_pattern, rows, columns, entries })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// An error about the sizes, which names their line.
    pub fn size_fault(&self, reason: &str) -> Error {
        self.lines.fault_at(self.size_line, reason)
    }

    /// Reads the entries, which may be in any order. Each takes 20 bytes, and 16 once all are read.
    pub fn read(mut self) -> Result<SparseRows> {
        let mut rows: Vec<u32> = Vec::new();
        let mut entries: Vec<Entry> = Vec::new();
        // Each entry that does not stand right below the one before, with its line.
        let mut jumps = vec![(0, self.size_line + 1)];
        let mut previous_line = self.size_line;
        // Entries that ascend column by column, as most programs write them, need no search for a repeated one.
        let mut previous_place = None;
        let mut is_ascending = true;
        while self.lines.advance_to_data()? {
            let count = entries.len();
            if count == self.entries {
                let reason = format!("line {} announced only {count} entries", self.size_line);
                return Err(self.lines.fault(&reason));
            } else if count == entries.capacity() {
                let more = count.max(FIRST_ENTRIES).min(self.entries - count);
                if rows.try_reserve_exact(more).and_then(|()| entries.try_reserve_exact(more)).is_err() {
                    return Err(self.lines.fault("the entries do not fit in memory"));
                }
            }
            if self.lines.number != previous_line + 1 {
                jumps.push((count, self.lines.number));
            }
            previous_line = self.lines.number;
            let (row, entry) = self.entry().map_err(|reason| self.lines.fault(&reason))?;
            is_ascending &= previous_place.replace((entry.column, row)) < Some((entry.column, row));
            rows.push(row);
            entries.push(entry);
        }
        if entries.len() < self.entries {
            let Self { entries: announced, size_line, .. } = self;
            let reason = format!(
                "the file ends after {} of the {announced} entries that line {size_line} announced",
                entries.len()
            );
            return Err(self.lines.fault(&reason));
        }

        let matrix = SparseRows::new(self.rows, rows, entries);
        let repeated = if is_ascending { None } else { matrix.repeated(self.columns) };
        let Some((row, column, [first, second])) = repeated else { return Ok(matrix) };
        let line_of = |entry: usize| {
            let (earlier, line) = jumps[jumps.partition_point(|&(earlier, _)| earlier <= entry) - 1];
            line + entry - earlier
        };
        let reason =
            format!("row {} and column {} already have an entry, on line {}", row + 1, column + 1, line_of(first));
        Err(self.lines.fault_at(line_of(second), &reason))
    }

    /// The row, from 0, and the rest of the entry on the current line.
    fn entry(&self) -> Result<(u32, Entry), String> {
        let misshapen = || match self.is_pattern {
            true => "an entry of a pattern must be a row and a column".to_owned(),
            false => "an entry must be a row, a column and a value".to_owned(),
        };
        let mut words = self.lines.line.split_ascii_whitespace();
        let mut index = |what: &str, count: usize| {
            let word = words.next().ok_or_else(misshapen)?;
            match whole_number(word) {
                Some(index) if (1..=count).contains(&index) => Ok(index as u32 - 1),
                _ => Err(format!("the {what} is {}, but must be from 1 to {count}", quoted(word))),
            }
        };
        let row = index("row", self.rows)?;
        let column = index("column", self.columns)?;
        let value = match (self.is_pattern, words.next(), words.next()) {
            (true, None, _) => 1.0,
            (false, Some(word), None) => self.notation.number_or_nan(Cell::Text(word))?,
            _ => return Err(misshapen()),
        };
        Ok((row, Entry { column, value }))
    }
}

/// Also as R spells a round one: `1e+05`.
#[inline]
fn whole_number(word: &str) -> Option<usize> {
    let is_whole = |number: &f64| *number >= 0.0 && number.fract() == 0.0;
    word.parse().ok().or_else(|| word.parse().ok().filter(is_whole).map(|number: f64| number as usize))
}

/// A text, and its current line.
#[derive(Debug)]
struct Lines {
    text: Text,
    number: usize,
    line: String,
}

impl Lines {
    fn advance(&mut self) -> Result<bool> {
        self.line.clear();
        let has_line = read_line(&mut self.text.reader, &self.text.name, self.number + 1, &mut self.line);
        // Compressed data that break off are found here.
        let has_line = has_line.map_err(|error| Error::data(format!("{error}, after line {}", self.number)))?;
        self.number += usize::from(has_line);
        Ok(has_line)
    }

    /// Passes over comments and blank lines.
    fn advance_to_data(&mut self) -> Result<bool> {
        while self.advance()? {
            if !matches!(self.line.trim_ascii_start().as_bytes().first(), None | Some(b'%')) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn fault(&self, reason: &str) -> Error {
        self.fault_at(self.number, reason)
    }

    fn fault_at(&self, line: usize, reason: &str) -> Error {
        Error::data(format!("{}, line {line}: {reason}", self.text.name))
    }
}
