//! Rows that sum up the others, which people leave under their data. They are told by their first cells.

use crate::message::Origin;
use crate::table::is_total;
use crate::{Remarks, listed, quoted};

/// The longest word that names a summary is "standard deviation".
const LONGEST_WORD: usize = 18;

/// Among names, a word is suspect only if no more than so many other rows follow it.
const REACH: usize = 2;

/// A first column with more such words than this holds categories.
const MOST_FOUND: usize = 1000;

/// The rows of a source that begin with such words.
#[derive(Debug, Default)]
pub(crate) struct Summaries {
    /// The place of each row, and its word.
    found: Vec<(usize, String)>,
    /// Whether the first row begins with a number or a code, among which a word stands out anywhere.
    is_among_codes: bool,
}

impl Summaries {
    /// Takes note of the `first` cell of each row in turn.
    #[inline]
    pub(crate) fn see(&mut self, row: usize, first: &str) {
        if row == 0 {
            self.is_among_codes = first.contains(|c: char| c.is_ascii_digit());
        }
        let may_be_word = first.starts_with(|c: char| c.is_ascii_alphabetic()) && self.found.len() <= MOST_FOUND;
        if may_be_word && certainty(first).is_some() {
            self.found.push((row, first.to_owned()));
        }
    }

    /// The warning for those that are `in_use`, of the rows with these `lines`. Where the first column is read as labels,
    /// their review finds a total, and a word that recurs is a group.
    pub(crate) fn warning(
        &self,
        origin: &Origin,
        lines: &[u32],
        in_use: impl Fn(usize) -> bool,
        is_read_as_labels: bool,
    ) -> Option<String> {
        if self.found.len() > MOST_FOUND {
            return None;
        }
        let repeats = |word: &str| self.found.iter().filter(|(_, other)| other == word).count();
        let is_suspect = |&(at, (row, word)): &(usize, &(usize, String))| {
            let others_below = (lines.len() - row) - (self.found.len() - at);
            // A word that fills a third of the column is a category, as "average" is between "poor" and "good".
            let is_category = repeats(word) > 1 && (is_read_as_labels || 3 * repeats(word) >= lines.len());
            let is_reviewed = is_read_as_labels && is_total(word);
            (self.is_among_codes || others_below <= REACH) && !is_category && !is_reviewed
        };
        let suspects: Vec<_> = self.found.iter().enumerate().filter(is_suspect).map(|(_, found)| found).collect();
        let is_sure = |word: &str| self.is_among_codes || certainty(word) == Some(Certainty::Sure);
        let is_believed = suspects.iter().any(|(_, word)| is_sure(word) || *word != suspects[0].1);
        let used: Vec<_> = suspects.into_iter().filter(|(row, _)| in_use(*row)).collect();
        let (first, _) = used.first().filter(|_| is_believed)?;
        let words: Vec<String> = used.iter().map(|(_, word)| word.clone()).collect();
        let place = origin.at(lines[*first] as usize);
        Some(match &words[..] {
            [word] => for_one(&place, word),
            _ => format!("{place}: the rows {} count as data; remove them if they sum up the others", listed(&words)),
        })
    }
}

/// Warns of a row of a matrix whose `label` is that of a summary, wherever it stands.
pub(crate) fn review_label(label: &str, origin: &Origin, remarks: &Remarks) {
    if certainty(label) == Some(Certainty::Sure) {
        remarks.warn(for_one(origin.name(), label));
    }
}

fn for_one(place: &str, word: &str) -> String {
    format!("{place}: the row {} counts as data; remove it if it sums up the others", quoted(word))
}

/// How surely a word names a summary.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Certainty {
    /// It hardly names an observation.
    Sure,
    /// It may also name a state, a country or a person, and so counts only beside another.
    Likely,
}

/// This sees the first cell of every row, so it allocates nothing.
#[inline]
fn certainty(cell: &str) -> Option<Certainty> {
    let mut buffer = [0; LONGEST_WORD];
    let cell = cell.strip_suffix([':', '.']).unwrap_or(cell);
    let word = buffer.get_mut(..cell.len())?;
    word.iter_mut().zip(cell.bytes()).for_each(|(lower, byte)| *lower = byte.to_ascii_lowercase());
    match &*word {
        b"total" | b"totals" | b"grand total" | b"subtotal" | b"sum" => Some(Certainty::Sure),
        b"mean" | b"average" | b"median" => Some(Certainty::Sure),
        b"n" | b"count" | b"avg" | b"min" | b"max" | b"variance" | b"cv" => Some(Certainty::Likely),
        b"sd" | b"s.d" | b"std" | b"stdev" | b"std dev" | b"standard deviation" => Some(Certainty::Likely),
        b"se" | b"sem" | b"s.e.m" => Some(Certainty::Likely),
        _ => None,
    }
}
