//! One value of a column.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// Where cells are held as text, this stands before one that never was text, such as a workbook's number. No other cell
/// begins with it, since it is [`trimmed`] off.
pub(crate) const NOT_TEXT: char = '\0';

/// A value as its source holds it. A [`Notation`](crate::Notation) says whether it is missing, and what number it is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cell<'a> {
    /// Text without outer spaces, which may spell a number. It is empty where there is no value.
    Text(&'a str),
    /// A number that never was text. It is NaN where there is no value.
    Number(f64),
}

impl<'a> Cell<'a> {
    /// The cell that is held as `text`, which has no outer spaces.
    #[inline]
    pub(crate) fn held_as(text: &'a str) -> Self {
        match text.strip_prefix(NOT_TEXT) {
            Some(spelling) => spelling.parse().map_or(Self::Text(spelling), Self::Number),
            None => Self::Text(text),
        }
    }

    /// The cell as a label. A number gets the shortest spelling that reads back as it.
    pub fn spelt(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => text.into(),
            Self::Number(number) if number.is_nan() => "".into(),
            // Adding 0 turns -0 into 0, so that the two are one label.
            Self::Number(number) => (number + 0.0).to_string().into(),
        }
    }

    /// Whether it holds nothing at all, not even a word such as `NA`.
    #[inline]
    pub(crate) fn is_blank(self) -> bool {
        match self {
            Self::Text(text) => text.is_empty(),
            Self::Number(number) => number.is_nan(),
        }
    }

    pub(crate) fn text(self) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Number(_) => None,
        }
    }
}

/// `cell` without outer spaces.
#[inline]
pub(crate) fn trimmed(cell: &str) -> &str {
    match (cell.as_bytes().first(), cell.as_bytes().last()) {
        (Some(b'!'..=b'~'), Some(b'!'..=b'~')) => cell,
        // Also a stray byte-order mark, a zero-width space and the end-of-file mark of DOS.
        _ => cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\x1A' | NOT_TEXT)),
    }
}

/// Text as a file's reader would leave it: on one line, with its accents composed and no outer spaces.
pub fn tidied(text: &str) -> Cow<'_, str> {
    let text = trimmed(text);
    if text.is_ascii() && !text.contains('\n') {
        return text.into();
    }
    text.nfc().map(|character| if matches!(character, '\n' | '\u{A0}') { ' ' } else { character }).collect()
}
