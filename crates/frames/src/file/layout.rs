//! Telling the delimiter and the header from the first lines of a file.

use std::collections::{BTreeMap, HashSet};

use super::asides::{Comments, count_subheaders, is_qiime_header};
use super::records::Records;
use super::{Delimiter, Record};
use crate::MAX_COLUMNS;
use crate::header::{Header, folded};
use crate::message::Origin;
use crate::notation::looks_numeric;

/// In order of preference, when several fit equally well.
pub(super) const DELIMITERS: [Delimiter; 6] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b','),
    Delimiter::Byte(b'|'),
    Delimiter::Whitespace,
    Delimiter::None,
];

/// The first lines of a file, and what is known about them.
pub(super) struct Sample<'a> {
    pub(super) text: &'a str,
    /// The values of the flags that name columns.
    pub(super) wanted: &'a [&'a str],
    /// Whether the first line that is not blank is known to be the header.
    pub(super) starts_with_header: bool,
}

/// One way to read a sample.
pub(super) struct Layout {
    pub(super) delimiter: Delimiter,
    /// How many records stand above the header.
    pub(super) title: usize,
    /// Whether the rows begin with a name that has no cell in the header, as R writes them.
    pub(super) has_row_names: bool,
    /// How many records directly below the header say more about the columns.
    pub(super) subheaders: usize,
    pub(super) comments: Comments,
    /// The sampled rows of data.
    pub(super) body: Vec<Record>,
    /// Whether the header has the wanted columns, whether the lines are split at all, and how many are of one width.
    fit: (bool, bool, usize),
}

impl Layout {
    /// For a sample in which no record can be read.
    pub(super) fn bare(delimiter: Delimiter) -> Self {
        Self {
            delimiter,
            title: 0,
            has_row_names: false,
            subheaders: 0,
            comments: Comments::default(),
            body: Vec::new(),
            fit: (false, false, 0),
        }
    }
}

impl Sample<'_> {
    /// The layout that fits best, if there is any record.
    pub(super) fn best(&self, delimiters: &[Delimiter]) -> Option<Layout> {
        let layouts = delimiters.iter().rev().filter_map(|&delimiter| self.layout(delimiter, delimiters.len() > 1));
        layouts.max_by_key(|layout| layout.fit)
    }

    fn layout(&self, delimiter: Delimiter, has_rivals: bool) -> Option<Layout> {
        let mut records = self.records(delimiter);
        let width = commonest(records.iter().skip(1).map(Record::extent)).unwrap_or(1);
        let title = if self.starts_with_header { 0 } else { self.header_place(&records, width) };
        let mut body = records.split_off((title + 1).min(records.len()));
        let header = records.pop()?;
        let subheaders = count_subheaders(&header, &body);
        body.drain(..subheaders);
        let comments = Comments::new(&header, &body, delimiter);
        body.retain(|record| !comments.include(record));
        let has_row_names = has_row_names(&header, &body);
        let width = header.width() + usize::from(has_row_names);
        let regular = body.iter().filter(|row| row.width() == width).count();
        let is_one_number = delimiter == Delimiter::Byte(b',') && header.width() == 1 && has_decimal_commas(&body);
        let is_prose = delimiter == Delimiter::Whitespace && 2 * regular < body.len();
        if has_rivals && (is_one_number || is_prose) {
            return None;
        }
        let fit = (self.is_named_by(&header), width > 1, regular + usize::from(!has_row_names));
        Some(Layout { delimiter, title, has_row_names, subheaders, comments, body, fit })
    }

    /// A record that cannot be read ends the sample; reading the file will report it.
    fn records(&self, delimiter: Delimiter) -> Vec<Record> {
        let mut reader = Records::new(self.text.as_bytes(), "", delimiter, 0);
        let mut records = Vec::new();
        let mut record = Record::default();
        let mut cells = 0;
        while cells <= MAX_COLUMNS && reader.read(&mut record).unwrap_or(false) {
            cells += record.width();
            records.push(std::mem::take(&mut record));
        }
        records
    }

    /// The first record that is no title, unless one near it has the wanted names. A row of data is never passed.
    fn header_place(&self, records: &[Record], width: usize) -> usize {
        let margin = commonest(records.iter().skip(1).filter_map(Record::first_filled)).unwrap_or(0);
        let first = (0..records.len()).find(|&at| !is_title(&records[at..], margin, width)).unwrap_or(0);
        let is_data = |&at: &usize| records[at].extent() >= width && has_numbers(&records[at]);
        let reach = (first + 1..records.len()).find(is_data).unwrap_or(first + 3).min(records.len());
        let is_header = |&at: &usize| {
            let recurs = |row: &Record| row.cell(0) == records[at].cell(0);
            let is_label = at > first && records[at + 1..].iter().any(recurs);
            records[at].extent() + 1 >= width && !is_label && self.is_named_by(&records[at])
        };
        (0..reach).filter(is_header).min_by_key(|&at| records[at].extent() < width).unwrap_or(first)
    }

    fn is_named_by(&self, record: &Record) -> bool {
        // Most records fail this first test, which needs no index.
        let Some(first) = self.wanted.first().map(|list| folded(list)) else { return false };
        let is_start = |cell: &str| (1..=4 * first.len()).contains(&cell.len()) && first.starts_with(&folded(cell));
        if !record.cells().any(is_start) {
            return false;
        }
        let names: Vec<String> = record.cells().map(str::to_owned).collect();
        let origin = Origin::file("");
        let header = Header::new(&origin, &names);
        self.wanted.iter().all(|list| header.has_all(list))
    }
}

/// Whether the first of `records` stands above the header of rows that fill the columns from `margin` up to `width`.
fn is_title(records: &[Record], margin: usize, width: usize) -> bool {
    let [record, next, after, ..] = records else { return false };
    if is_qiime_header(record) {
        return false;
    }
    let filled = |record: &Record| record.cells().filter(|cell| !cell.is_empty()).count();
    let is_sparse = record.extent() + 1 < width || 2 * filled(record) + margin < width;
    // A header over row names is one cell short too, so that alone does not settle it.
    let is_marked = |record: &Record| record.cell(0).starts_with('#');
    let doubts = [
        record.extent() < width,
        is_marked(record),
        next.line() - record.line() > after.line() - next.line(),
        next.extent() + 1 >= width && filled(next) > 1 && !has_numbers(next) && has_numbers(after),
    ];
    let is_comment = is_marked(record) && (record.extent() > width || is_marked(next) && !has_numbers(next));
    is_sparse || is_comment || doubts.into_iter().filter(|&doubt| doubt).count() > 1
}

pub(super) fn has_numbers(record: &Record) -> bool {
    record.cells().take(50).any(looks_numeric)
}

/// Every row has one cell more than the header, and the first cells are distinct.
fn has_row_names(header: &Record, body: &[Record]) -> bool {
    let mut names = HashSet::new();
    body.iter().any(|row| row.extent() > header.width())
        && body.iter().all(|row| row.width() == header.width() + 1 && names.insert(row.cell(0)))
}

/// Rows such as `3,14` under a single name, unless what precedes the comma counts the rows.
fn has_decimal_commas(body: &[Record]) -> bool {
    let is_number = |row: &Record| row.width() < 2 || looks_numeric(&row.cells().collect::<Vec<_>>().join(","));
    let counts_rows = (1..).zip(body).all(|(number, row)| row.width() == 2 && row.cell(0).parse() == Ok(number));
    body.iter().all(is_number) && !counts_rows
}

/// The largest of the most frequent values.
fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut tally = BTreeMap::new();
    values.for_each(|value| *tally.entry(value).or_insert(0) += 1);
    tally.into_iter().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}
