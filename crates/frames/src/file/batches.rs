//! Parsing the rows of a matrix in parallel. One thread reads the lines of a batch while the others parse the last.

use permstat_core::Result;
use rayon::prelude::*;

use super::reader::Splitter;
use super::records::Unsplit;
use super::{Reader, Record};
use crate::Notation;

/// A batch ends once it has so many bytes of text, however few its rows.
const BATCH_BYTES: usize = 1 << 23;

/// The lines of the next batch, which were read while the last was parsed. An error among them waits for its turn.
#[derive(Debug, Default)]
pub(crate) struct ReadAhead(Option<Result<Vec<Unsplit>>>);

/// What became of a line.
enum Parsed {
    Blank,
    /// A row with this label.
    Regular(String),
    /// A comment, or a row that may need a warning or an error.
    Irregular,
}

impl ReadAhead {
    /// Parses at `most` so many lines into `labels`, which start empty, and the `values` of these `columns`. Returns
    /// whether there was a line; all may have been blank.
    pub(crate) fn read(
        &mut self,
        reader: &mut Reader,
        most: usize,
        columns: &[usize],
        labels: &mut Vec<String>,
        values: &mut Vec<f64>,
    ) -> Result<bool> {
        let lines = self.0.take().unwrap_or_else(|| read_lines(reader, most))?;
        if lines.is_empty() {
            return Ok(false);
        }
        let parser = Parser { splitter: reader.splitter(), notation: reader.notation().clone(), columns };
        let width = columns.len().max(1);
        let mut parsed = Vec::new();
        values.resize(lines.len() * width, 0.0);
        rayon::in_place_scope(|scope| {
            let tasks = lines.par_iter().zip(values.par_chunks_mut(width));
            let parse = |record: &mut Record, (line, values)| parser.parse(line, record, values);
            let parsed = &mut parsed;
            scope.spawn(move |_| tasks.map_init(Record::default, parse).collect_into_vec(parsed));
            self.0 = Some(read_lines(reader, most));
        });

        // The values of the rows that have labels so far stand at the front, closed up over the blank lines.
        for (at, parsed) in parsed.into_iter().enumerate() {
            let place = at * width..(at + 1) * width;
            let label = match parsed {
                Parsed::Blank => continue,
                Parsed::Regular(label) => label,
                Parsed::Irregular => match parser.review(&lines[at], reader, &mut values[place.clone()])? {
                    Some(label) => label,
                    None => continue,
                },
            };
            if labels.len() < at {
                values.copy_within(place, labels.len() * width);
            }
            labels.push(label);
        }
        values.truncate(labels.len() * width);
        Ok(true)
    }
}

fn read_lines(reader: &mut Reader, most: usize) -> Result<Vec<Unsplit>> {
    let mut lines = Vec::new();
    let mut bytes = 0;
    let mut scratch = Record::default();
    while lines.len() < most && bytes < BATCH_BYTES {
        let Some(line) = reader.read_unsplit(&mut scratch)? else { break };
        bytes += line.text.len();
        lines.push(line);
    }
    Ok(lines)
}

/// What a thread needs to turn a line into numbers.
struct Parser<'a> {
    splitter: Splitter,
    notation: Notation,
    columns: &'a [usize],
}

impl Parser<'_> {
    fn parse(&self, line: &Unsplit, record: &mut Record, values: &mut [f64]) -> Parsed {
        if !self.splitter.split(line, record) {
            Parsed::Blank
        } else if self.splitter.is_plain(record) && self.numbers(record, values).is_ok() {
            Parsed::Regular(record.cell(0).to_owned())
        } else {
            Parsed::Irregular
        }
    }

    /// Parses an irregular line again, with the `reader` to say what is wrong with it, and returns its label if it is a row.
    #[cold]
    fn review(&self, line: &Unsplit, reader: &mut Reader, values: &mut [f64]) -> Result<Option<String>> {
        let mut record = Record::default();
        self.splitter.split(line, &mut record);
        if !reader.admit(&record)? {
            return Ok(None);
        }
        self.numbers(&record, values).map_err(|(column, reason)| reader.fault(&record, column, &reason))?;
        Ok(Some(record.cell(0).to_owned()))
    }

    /// Fails with a column and its fault.
    fn numbers(&self, record: &Record, values: &mut [f64]) -> Result<(), (usize, String)> {
        for (value, column) in values.iter_mut().zip(self.columns) {
            let number = self.notation.number_or_nan(record.value(column + 1));
            *value = number.map_err(|reason| (column + 1, reason))?;
        }
        Ok(())
    }
}
