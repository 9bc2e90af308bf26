//! A matrix of labelled rows, a batch at a time. One thread reads the lines of a batch while the others parse the last.

use permstat::{Error, Result};
use rayon::prelude::*;

use super::records::Unsplit;
use super::rows::Splitter;
use super::{MAX_ROWS, Notation, Record, Rows};

/// A batch ends once it has so many rows, cells or bytes of text.
const BATCH_ROWS: usize = 1 << 13;
const BATCH_CELLS: usize = 1 << 18;
const BATCH_BYTES: usize = 1 << 23;

/// The rows of a file whose first column holds their labels and whose other columns hold numbers.
#[derive(Debug)]
pub struct Batches {
    rows: Rows,
    /// The columns to keep, counted from the first of numbers.
    columns: Vec<usize>,
    /// The lines of the next batch.
    ahead: Option<Result<Vec<Unsplit>>>,
    count: usize,
    labels: Vec<String>,
    values: Vec<f64>,
}

/// What became of a line.
enum Parsed {
    Blank,
    /// A row with this label.
    Regular(String),
    /// A row that needs a warning or an error.
    Irregular,
}

impl Batches {
    /// Streams these `columns` of the `rows`, counted from the first after the labels. There must be one at least.
    pub fn new(rows: Rows, columns: Vec<usize>) -> Self {
        Self { rows, columns, ahead: None, count: 0, labels: Vec::new(), values: Vec::new() }
    }

    /// The labels of the next rows, and their numbers row by row with NaN where missing; `None` after the last.
    pub fn read(&mut self) -> Result<Option<(&[String], &[f64])>> {
        let lines = self.ahead.take().unwrap_or_else(|| read_lines(&mut self.rows))?;
        if lines.is_empty() {
            return if self.count > 0 {
                Ok(None)
            } else {
                Err(Error::data(format!("{} has no rows", self.rows.file())))
            };
        }
        let parser = Parser {
            splitter: self.rows.splitter(),
            notation: self.rows.notation().clone(),
            width: self.rows.names().len(),
            columns: &self.columns,
        };
        let (width, mut parsed) = (self.columns.len().max(1), Vec::new());
        self.values.resize(lines.len() * width, 0.0);
        rayon::in_place_scope(|scope| {
            let tasks = lines.par_iter().zip(self.values.par_chunks_mut(width));
            let parse = |record: &mut Record, (line, values)| parser.parse(line, record, values);
            let parsed = &mut parsed;
            scope.spawn(move |_| tasks.map_init(Record::default, parse).collect_into_vec(parsed));
            self.ahead = Some(read_lines(&mut self.rows));
        });

        self.labels.clear();
        for (at, parsed) in parsed.into_iter().enumerate() {
            let place = at * width..(at + 1) * width;
            let label = match parsed {
                Parsed::Blank => continue,
                Parsed::Regular(label) => label,
                Parsed::Irregular => parser.review(&lines[at], &mut self.rows, &mut self.values[place.clone()])?,
            };
            if self.labels.len() < at {
                self.values.copy_within(place, self.labels.len() * width);
            }
            self.labels.push(label);
        }
        self.count += self.labels.len();
        if self.count > MAX_ROWS {
            return Err(Error::data(format!("{} is over the limit of {MAX_ROWS} rows", self.rows.file())));
        }
        Ok(Some((&self.labels, &self.values[..self.labels.len() * width])))
    }
}

fn read_lines(rows: &mut Rows) -> Result<Vec<Unsplit>> {
    let most = BATCH_CELLS.div_ceil(rows.names().len().max(1)).min(BATCH_ROWS);
    let (mut lines, mut bytes, mut scratch) = (Vec::new(), 0, Record::default());
    while lines.len() < most && bytes < BATCH_BYTES {
        let Some(line) = rows.read_unsplit(&mut scratch)? else { break };
        bytes += line.text.len();
        lines.push(line);
    }
    Ok(lines)
}

/// What a thread needs to turn a line into numbers.
struct Parser<'a> {
    splitter: Splitter,
    notation: Notation,
    width: usize,
    columns: &'a [usize],
}

impl Parser<'_> {
    fn parse(&self, line: &Unsplit, record: &mut Record, values: &mut [f64]) -> Parsed {
        if !self.splitter.split(line, record) {
            Parsed::Blank
        } else if record.width() == self.width && self.numbers(record, values).is_ok() {
            Parsed::Regular(record.cell(0).to_owned())
        } else {
            Parsed::Irregular
        }
    }

    /// Parses an irregular line again, with the `rows` to say what is wrong with it, and returns its label.
    #[cold]
    fn review(&self, line: &Unsplit, rows: &mut Rows, values: &mut [f64]) -> Result<String> {
        let mut record = Record::default();
        self.splitter.split(line, &mut record);
        if record.width() != self.width {
            rows.check_width(&record)?;
        }
        self.numbers(&record, values).map_err(|(column, reason)| rows.fault(&record, column, &reason))?;
        Ok(record.cell(0).to_owned())
    }

    /// Fails with a column and its fault.
    fn numbers(&self, record: &Record, values: &mut [f64]) -> Result<(), (usize, String)> {
        for (value, column) in values.iter_mut().zip(self.columns) {
            let cell = record.cell(column + 1);
            let number = if self.notation.is_missing(cell) { Ok(f64::NAN) } else { self.notation.number(cell) };
            *value = number.map_err(|reason| (column + 1, reason))?;
        }
        Ok(())
    }
}
