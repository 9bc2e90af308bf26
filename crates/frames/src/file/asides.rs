//! Lines below the header that are not data: comments, and the further header rows of Qualtrics.

use super::layout::has_numbers;
use super::{Delimiter, Record};
use crate::header::folded;

/// The names of a first column that only QIIME uses, once [`folded`].
const QIIME_IDS: [&str; 6] = ["#sampleid", "#sample id", "#otuid", "#otu id", "sample-id", "feature-id"];

/// How QIIME's row of the columns' types begins.
const QIIME_DIRECTIVE: &str = "#q2:";

/// Which of the records that begin with `#` are comments. One that is shaped like a row may well be a row.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Comments {
    rule: Rule,
    /// The number of cells in the header.
    width: usize,
    /// Whether spaces separate cells, so that the words of a comment may be as many as a row's cells.
    splits_words: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Rule {
    /// All of them, as in QIIME's files.
    All,
    /// Those that are not shaped like rows.
    #[default]
    Prose,
    /// Only those of one cell, as most rows begin with `#`.
    Lone,
}

impl Comments {
    pub(super) fn new(header: &Record, body: &[Record], delimiter: Delimiter) -> Self {
        let width = header.width();
        let rows = || body.iter().filter(|row| row.extent() > 1 && row.width() >= width && row.cell(0) != "#");
        let rule = if 2 * rows().filter(|row| is_marked(row)).count() > rows().count() + 1 {
            Rule::Lone
        } else if is_qiime_header(header) || body.iter().any(is_directive) {
            Rule::All
        } else {
            Rule::Prose
        };
        Self { rule, width, splits_words: delimiter == Delimiter::Whitespace }
    }

    /// Whether `record` is a comment.
    pub(super) fn include(&self, record: &Record) -> bool {
        if !is_marked(record) {
            return false;
        }
        let first = record.cell(0);
        let is_lone = record.extent() == 1 && (self.width > 1 || first.starts_with("# "));
        // A row may have one cell more than the header, for its name, and one such as `#A2,a,2` may end early.
        let is_wordy = first.contains(' ') || !has_numbers(record);
        let is_misshapen = is_wordy && !(self.width..=self.width + 1).contains(&record.width());
        let is_sentence =
            if self.splits_words { first == "#" } else { first.starts_with("# ") && !has_numbers(record) };
        match self.rule {
            Rule::All => true,
            Rule::Prose => is_lone || is_misshapen || is_sentence,
            Rule::Lone => is_lone || is_directive(record),
        }
    }

    /// Whether a `record` that is no comment may have been meant as one.
    pub(super) fn may_include(&self, record: &Record) -> bool {
        self.rule == Rule::Prose && self.width > 1 && is_marked(record)
    }
}

/// Whether the first cell begins with `#`, and is not a number such as `#12` or a spreadsheet's error such as `#REF!`.
#[inline]
pub(super) fn is_marked(record: &Record) -> bool {
    record.cell(0).strip_prefix('#').is_some_and(|rest| {
        let is_error = rest == "N/A" || (rest.ends_with(['!', '?']) && !rest.contains(char::is_lowercase));
        !is_error && rest.parse::<u64>().is_err()
    })
}

pub(super) fn is_qiime_header(record: &Record) -> bool {
    record.extent() > 1 && record.cell(0).len() < 20 && QIIME_IDS.contains(&folded(record.cell(0)).as_str())
}

fn is_directive(record: &Record) -> bool {
    record.cell(0).starts_with(QIIME_DIRECTIVE)
}

/// How many records at the top of the `body` are those that Qualtrics puts under its `header`: the questions in words,
/// and their ids in JSON, which its workbooks and older files lack.
pub(super) fn count_subheaders(header: &Record, body: &[Record]) -> usize {
    let has_ids = |record: &Record| record.cells().any(|cell| cell.starts_with("{\"ImportId\":"));
    let has_questions = |record: &Record| {
        header.cells().zip(record.cells()).any(|pair| {
            matches!(pair, ("ResponseId", "Response ID") | ("V1", "ResponseID") | ("StartDate", "Start Date"))
        })
    };
    match body {
        [_, second, ..] if has_ids(second) => 2,
        [first, ..] if has_ids(first) || has_questions(first) => 1,
        _ => 0,
    }
}
