//! Distance matrices in the format of PHYLIP, which mothur and most programs for trees write.
//!
//! The first line has the number of rows. Each row has a label and then its part of the square or of one triangle, which
//! may run on over further lines.

use std::collections::HashSet;
use std::ops::Range;

use permstat_core::{Error, Result};

use super::Text;
use super::records::read_line;
use crate::message::Origin;
use crate::{Cell, Matrix, Notation, Settings, quoted, tidied};

/// The strict format gives a label so many characters, which may include spaces.
const LABEL_WIDTH: usize = 10;

/// The columns that a row lists, from its place and the number of rows.
type Part = fn(usize, usize) -> Range<usize>;

/// The square, and each triangle without and with the diagonal.
const PARTS: [Part; 5] = [|_, n| 0..n, |row, _| 0..row, |row, _| 0..row + 1, |row, n| row + 1..n, |row, n| row..n];

/// A line, or once they are joined a row.
struct Row {
    line: usize,
    /// The first cell, and any words after it.
    label: String,
    numbers: Vec<f64>,
    /// The label as a number, if the line may only continue the one before.
    leading: Option<f64>,
    is_indented: bool,
    /// The label in the strict format, and how many of the numbers are then a part of it.
    strict: (String, usize),
}

/// The matrix, with NaN where the file lists no value; `None` if the text is not in this format.
pub(crate) fn read_phylip(text: &mut Text, settings: &Settings) -> Result<Option<Matrix>> {
    let first = text.first_line()?;
    let Some(n) = first.parse::<usize>().ok().filter(|&n| n > 1 && settings.skip.is_none()) else { return Ok(None) };
    let origin = Origin::file(&text.name);
    Matrix::check_size(n, &text.name)?;
    let mut rows = read_lines(text, n, &origin, &Notation::new(settings.decimal, &settings.missing))?;
    if rows.len() > n {
        rows = joined(rows);
    }
    if rows.len() != n {
        let found = rows.len();
        return Err(Error::data(format!("{} begins as a PHYLIP matrix of {n} rows, but has {found}", text.name)));
    }
    let mut labels = HashSet::new();
    if !rows.iter().all(|row| labels.insert(&row.label)) || best_part(&rows, |row| row.numbers.len()).1.is_some() {
        take_strict_labels(&mut rows);
    }
    match best_part(&rows, |row| row.numbers.len()) {
        (part, None) => Ok(Some(matrix(rows, part))),
        (part, Some(misfit)) => {
            let Row { line, label, numbers, .. } = &rows[misfit];
            Err(Error::data(format!(
                "{}: {} has {} distances, where this PHYLIP matrix should have {}",
                origin.at(*line),
                quoted(label),
                numbers.len(),
                part(misfit, n).len()
            )))
        }
    }
}

fn read_lines(text: &mut Text, n: usize, origin: &Origin, notation: &Notation) -> Result<Vec<Row>> {
    let mut rows = Vec::new();
    let mut line = String::new();
    let mut is_header = true;
    let mut cells = 0;
    // The first line without a tab, and its place. Among lines with tabs it is the one row of a triangle with no values.
    let mut untabbed = None;
    let mut tabbed = 0;
    for number in 1.. {
        line.clear();
        if !read_line(&mut text.reader, &text.name, number, &mut line)? {
            break;
        }
        if line.trim().is_empty() || std::mem::take(&mut is_header) {
            continue;
        }
        let row = Row::new(&line, number, notation)
            .map_err(|reason| Error::data(format!("{}: {reason}", origin.at(number))))?;
        cells += 1 + row.numbers.len();
        // A label may add a few cells to each row.
        if cells > n * (n + LABEL_WIDTH) {
            return Err(Error::data(format!("{}: there is more than a matrix of {n} rows", origin.at(number))));
        }
        if line.trim().contains('\t') {
            tabbed += 1;
        } else {
            untabbed.get_or_insert_with(|| (rows.len(), tidied(&line).into_owned()));
        }
        rows.push(row);
    }
    if let Some((place, label)) = untabbed.filter(|_| tabbed + 1 == n && rows.len() == n) {
        rows[place].label = label;
        rows[place].numbers.clear();
    }
    Ok(rows)
}

impl Row {
    fn new(text: &str, line: usize, notation: &Notation) -> Result<Self, String> {
        let number = |word: &str| notation.number(Cell::Text(word));
        let (label, rest) = text.trim().split_once('\t').unwrap_or_else(|| {
            let text = text.trim();
            let words = text.split_inclusive(' ').enumerate();
            let in_label = words.take_while(|(at, word)| *at == 0 || number(word.trim()).is_err());
            text.split_at(in_label.map(|(_, word)| word.len()).sum())
        });
        let label = tidied(label).into_owned();
        let strict: String = text.chars().take(LABEL_WIDTH).collect();
        let surplus = strict.split_whitespace().count().saturating_sub(label.split_whitespace().count());
        Ok(Self {
            line,
            leading: number(&label).ok(),
            label,
            numbers: rest.split_whitespace().map(number).collect::<Result<_, _>>()?,
            is_indented: text.starts_with([' ', '\t']),
            strict: (tidied(&strict).into_owned(), surplus),
        })
    }
}

/// Joins each line of nothing but numbers to the one before. Where the labels are numbers too, it must be indented.
fn joined(lines: Vec<Row>) -> Vec<Row> {
    let has_numeric_labels = lines.first().is_some_and(|first| first.leading.is_some());
    let mut rows: Vec<Row> = Vec::new();
    for line in lines {
        match (rows.last_mut(), line.leading.filter(|_| line.is_indented || !has_numeric_labels)) {
            (Some(row), Some(leading)) => row.numbers.extend([leading].into_iter().chain(line.numbers)),
            _ => rows.push(line),
        }
    }
    rows
}

/// Takes the labels of the strict format, such as `site 12`, if the rows then fit.
fn take_strict_labels(rows: &mut [Row]) {
    let fits = best_part(rows, |row| row.numbers.len().wrapping_sub(row.strict.1)).1.is_none();
    for row in rows.iter_mut().filter(|_| fits) {
        row.label = std::mem::take(&mut row.strict.0);
        row.numbers.drain(..row.strict.1);
    }
}

/// The part that most `rows` fit by their `length`, and the first row that does not.
fn best_part(rows: &[Row], length: impl Fn(&Row) -> usize) -> (Part, Option<usize>) {
    let n = rows.len();
    let length = &length;
    let misfits = |part: Part| (0..n).filter(move |&at| length(&rows[at]) != part(at, n).len());
    let part = PARTS.into_iter().min_by_key(|&part| misfits(part).count()).unwrap_or(PARTS[0]);
    (part, misfits(part).next())
}

fn matrix(rows: Vec<Row>, part: Part) -> Matrix {
    let n = rows.len();
    let mut matrix = Matrix { labels: Vec::with_capacity(n), values: vec![f64::NAN; n * n] };
    for (at, row) in rows.into_iter().enumerate() {
        matrix.values[at * n..][part(at, n)].copy_from_slice(&row.numbers);
        matrix.labels.push(row.label);
    }
    matrix
}
