//! How a message names a piece of the user's data, and its place.

use permstat_core::Error;

/// The most characters of one cell, and the most names, that a message shows.
const MOST_CHARACTERS: usize = 60;
const MOST_NAMES: usize = 12;

/// A piece of the user's data, quoted and cut short for a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("'{}…'", &text[..end]),
        None => format!("'{text}'"),
    }
}

/// The first few of `names`, quoted, for a message.
pub fn listed(names: &[String]) -> String {
    let shown: Vec<String> = names.iter().take(MOST_NAMES).map(|name| quoted(name)).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// A source as messages speak of it: a file has lines, and data in memory have rows. Both count from 1.
#[derive(Debug, Clone)]
pub(crate) struct Origin {
    name: String,
    is_file: bool,
}

impl Origin {
    pub(crate) fn file(name: &str) -> Self {
        Self { name: name.to_owned(), is_file: true }
    }

    pub(crate) fn memory(name: &str) -> Self {
        Self { name: name.to_owned(), is_file: false }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn is_file(&self) -> bool {
        self.is_file
    }

    /// `line 3`, or `row 3`.
    pub(crate) fn line(&self, line: usize) -> String {
        format!("{} {line}", if self.is_file { "line" } else { "row" })
    }

    /// `trial.csv, line 3`.
    pub(crate) fn at(&self, line: usize) -> String {
        format!("{}, {}", self.name, self.line(line))
    }

    /// The error for one cell.
    pub(crate) fn fault(&self, line: usize, column: &str, reason: &str) -> Error {
        Error::data(format!("{}, column {}: {reason}", self.at(line), quoted(column)))
    }
}
