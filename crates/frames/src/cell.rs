//! One value of a column.

use std::borrow::Cow;

/// A value as its source holds it. A [`Notation`](crate::Notation) says whether it is missing, and what number it is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cell<'a> {
    /// Text without outer spaces, which may spell a number. It is empty where there is no value.
    Text(&'a str),
    /// A number that never was text. It is NaN where there is no value.
    Number(f64),
}

impl<'a> Cell<'a> {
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
