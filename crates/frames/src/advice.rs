//! What to say of text that stands where a number is needed. Following the advice must never lose data.

use crate::dates::looks_like_date;
use crate::header::folded;
use crate::notation::looks_numeric;
use crate::{Cell, Notation, listed, quoted};

/// What programs and people write for a missing value and hardly for anything else, once [`folded`].
const USUAL_CODES: [&str; 8] = ["null", ".", "?", "na", "n.a.", "n/a", "<na>", "\\n"];

/// A word that fills this share of a column, and more than one cell, is a value rather than the lack of one.
const MUCH: f64 = 0.25;

/// So many distinct words of a column are gathered for a message.
const MOST_WORDS: usize = 100;

pub(crate) fn is_usual_code(label: &str) -> bool {
    USUAL_CODES.contains(&folded(label).as_str())
}

/// What follows "is not a number" for a `cell` of a column with these `cells`. `is_label_elsewhere` tells whether
/// another column in use has it as a label, which naming it as missing would cost its rows.
pub(crate) fn for_column<'a>(
    cell: Cell,
    cells: impl Iterator<Item = Cell<'a>>,
    notation: &Notation,
    is_label_elsewhere: impl FnOnce() -> bool,
) -> Option<String> {
    let census = Census::of(cell, cells, notation)?;
    if census.may_be_missing && !is_label_elsewhere() {
        Some(add_missing(cell))
    } else if census.numbers == 0 {
        Some(format!("; the column holds text: {}", listed(&census.words)))
    } else if census.may_be_missing {
        Some("; if it marks a missing value, write NA in its place, as another column has it as a label".to_owned())
    } else {
        Some(format!("; it fills {} of the column's {} cells", census.repeats, census.cells))
    }
}

/// The same for a `cell` of a matrix, among the others of its `row`.
pub(crate) fn missing_code_in_row<'a>(
    cell: Cell,
    row: impl Iterator<Item = Cell<'a>>,
    notation: &Notation,
) -> Option<String> {
    Census::of(cell, row, notation)?.may_be_missing.then(|| add_missing(cell))
}

fn add_missing(cell: Cell) -> String {
    format!("; if it marks a missing value, add --missing {}", quoted(&cell.spelt()))
}

/// What surrounds a word.
struct Census {
    cells: usize,
    numbers: usize,
    repeats: usize,
    words: Vec<String>,
    may_be_missing: bool,
}

impl Census {
    /// `None` unless `word` is one.
    fn of<'a>(word: Cell, cells: impl Iterator<Item = Cell<'a>>, notation: &Notation) -> Option<Self> {
        let word = word.text().filter(|_| notation.is_word(word))?;
        let mut census = Self { cells: 0, numbers: 0, repeats: 0, words: Vec::new(), may_be_missing: false };
        for cell in cells.filter(|&cell| !notation.is_missing(cell)) {
            census.cells += 1;
            match cell.text().filter(|text| !looks_numeric(text) && !looks_like_date(text)) {
                None => census.numbers += 1,
                Some(text) => {
                    census.repeats += usize::from(text == word);
                    if census.words.len() < MOST_WORDS && !census.words.iter().any(|known| known == text) {
                        census.words.push(text.to_owned());
                    }
                }
            }
        }
        let is_rare = census.repeats == 1 || (census.repeats as f64) < MUCH * census.cells as f64;
        let is_code = is_usual_code(word) || word.starts_with('#') || word == "-";
        census.may_be_missing = (is_rare && 2 * census.numbers >= census.cells) || (is_code && census.numbers > 0);
        Some(census)
    }
}
