//! Telling the delimiter and the header from the first lines of a file.

use std::collections::{BTreeMap, HashSet};

use super::header::Header;
use super::number::looks_numeric;
use super::records::Records;
use super::{Delimiter, MAX_COLUMNS, Record};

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
    /// The sampled records below the header.
    pub(super) body: Vec<Record>,
    /// Whether the header has the wanted columns, whether the lines are split at all, and how many are of one width.
    fit: (bool, bool, usize),
}

impl Sample<'_> {
    /// The layout that fits best, if there is any record.
    pub(super) fn best(&self, delimiters: &[Delimiter]) -> Option<Layout> {
        let layouts = delimiters
            .iter()
            .rev()
            .filter_map(|&delimiter| self.layout(delimiter, delimiters.len() > 1));
        layouts.max_by_key(|layout| layout.fit)
    }

    fn layout(&self, delimiter: Delimiter, has_rivals: bool) -> Option<Layout> {
        let mut records = self.records(delimiter);
        let width = commonest(records.iter().skip(1).map(Record::extent)).unwrap_or(1);
        let title = if self.starts_with_header { 0 } else { self.header_place(&records, width) };
        let body = records.split_off((title + 1).min(records.len()));
        let header = records.pop()?;
        let has_row_names = has_row_names(&header, &body);
        let width = header.width() + usize::from(has_row_names);
        let regular = body.iter().filter(|row| row.width() == width).count();
        let is_split = match delimiter {
            Delimiter::Byte(b',')
                if has_rivals && header.width() == 1 && has_decimal_commas(&body) =>
            {
                return None;
            }
            Delimiter::Whitespace => width > 1 && 2 * regular >= body.len(),
            _ => width > 1,
        };
        // A file of one column is read by `Delimiter::None`, which has no fault with a comma in a cell.
        let regular = if width > 1 || delimiter == Delimiter::None {
            regular + usize::from(!has_row_names)
        } else {
            0
        };
        let regular = if delimiter == Delimiter::Whitespace && !is_split { 0 } else { regular };
        let fit = (self.is_named_by(&header), is_split, regular);
        Some(Layout { delimiter, title, has_row_names, body, fit })
    }

    /// A record that cannot be read ends the sample; reading the file will report it.
    fn records(&self, delimiter: Delimiter) -> Vec<Record> {
        let mut reader = Records::new(self.text.as_bytes(), "", delimiter, 0);
        let (mut records, mut record, mut cells) = (Vec::new(), Record::default(), 0);
        while cells <= 2 * MAX_COLUMNS && reader.read(&mut record).unwrap_or(false) {
            cells += record.width();
            records.push(std::mem::take(&mut record));
        }
        records
    }

    /// The header is the first record about as full as the rows, unless one near it has the wanted names.
    /// It is never looked for below a full row of data.
    fn header_place(&self, records: &[Record], width: usize) -> usize {
        let filled = |record: &Record| record.cells().filter(|cell| !cell.is_empty()).count();
        let has_numbers = |record: &Record| record.cells().take(50).any(looks_numeric);
        let is_comment =
            |record: &Record| record.cell(0).starts_with('#') && record.extent() != width;
        let is_full = |record: &Record| {
            record.extent() + 1 >= width && 2 * filled(record) >= width && !is_comment(record)
        };
        let first_full = records.iter().position(is_full).unwrap_or(0);
        let is_data = |at: usize| records[at].extent() >= width && has_numbers(&records[at]);
        let first_data = (first_full + 1..records.len()).find(|&at| is_data(at));

        let reach = first_data.unwrap_or(first_full + 3).min(records.len());
        let is_header = |&at: &usize| {
            let recurs = |row: &Record| row.cell(0) == records[at].cell(0);
            let is_label = at > first_full && records[at + 1..].iter().any(recurs);
            records[at].extent() + 1 >= width && !is_label && self.is_named_by(&records[at])
        };
        let named = (0..reach).filter(is_header).min_by_key(|&at| records[at].extent() < width);
        named.unwrap_or_else(|| {
            // What stands directly above the numbers is the header, if a title could pass for one too.
            let is_wordy = |&at: &usize| records[at].extent() >= width && !is_comment(&records[at]);
            let above_data = first_data.and_then(|data| (first_full..data).rfind(is_wordy));
            let is_title = |record: &Record| {
                record.extent() < width
                    && (filled(record) == 1
                        || records
                            .get(first_full + 1)
                            .is_some_and(|next| next.line() > record.line() + 1))
            };
            match above_data {
                Some(at)
                    if records[first_full].extent() < width
                        || records[first_full + 1].line() > records[first_full].line() + 1
                            && at == first_full + 1
                            && filled(&records[at]) + 1 >= width
                            && self.wanted.is_empty() =>
                {
                    at
                }
                _ if width > 2
                    && records.get(first_full).is_some_and(is_title)
                    && records.len() > first_full + 2 =>
                {
                    first_full + 1
                }
                _ => first_full,
            }
        })
    }

    fn is_named_by(&self, record: &Record) -> bool {
        if self.wanted.is_empty() {
            return false;
        }
        let names: Vec<String> = record.cells().map(str::to_owned).collect();
        let header = Header::new("", &names);
        self.wanted
            .iter()
            .all(|list| !header.select("", list).is_err_and(|error| error.is_wrong_call()))
    }
}

/// Every row has one cell more than the header, and the first cells are distinct.
fn has_row_names(header: &Record, body: &[Record]) -> bool {
    let mut names = HashSet::new();
    body.iter().any(|row| row.extent() > header.width())
        && body.iter().all(|row| row.width() == header.width() + 1 && names.insert(row.cell(0)))
}

/// Rows such as `3,14` under a single name, unless what precedes the comma counts the rows.
fn has_decimal_commas(body: &[Record]) -> bool {
    let is_number =
        |row: &Record| row.width() < 2 || looks_numeric(&row.cells().collect::<Vec<_>>().join(","));
    let counts_rows =
        (1..).zip(body).all(|(number, row)| row.width() == 2 && row.cell(0).parse() == Ok(number));
    body.iter().all(is_number) && !counts_rows
}

/// The largest of the most frequent values.
fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut tally = BTreeMap::new();
    values.for_each(|value| *tally.entry(value).or_insert(0) += 1);
    tally.into_iter().max_by_key(|&(_, count)| count).map(|(value, _)| value)
}
