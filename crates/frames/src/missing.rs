//! The user's own codes for a missing value.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::labels::{is_padded, number_of};

/// Further spellings of a missing value. Clones share the knowledge of which have been met.
#[derive(Debug, Clone, Default)]
pub struct MissingCodes(Arc<[Code]>);

#[derive(Debug)]
struct Code {
    text: String,
    number: Option<f64>,
    is_met: AtomicBool,
}

impl MissingCodes {
    /// Those that are numbers also stand for any other spelling of that number, unless either is padded as `007` is.
    pub fn new(codes: Vec<String>) -> Self {
        let code = |text: String| Code {
            number: number_of(&text).filter(|_| !is_padded(&text)),
            text,
            is_met: AtomicBool::new(false),
        };
        Self(codes.into_iter().map(code).collect())
    }

    /// The codes that no cell has matched so far.
    pub fn unmet(&self) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|code| !code.is_met.load(Relaxed)).map(|code| code.text.as_str())
    }

    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn has_numbers(&self) -> bool {
        self.0.iter().any(|code| code.number.is_some())
    }

    /// Whether a cell with this `text`, or this `number`, is missing.
    pub(crate) fn meet(&self, text: Option<&str>, number: Option<f64>) -> bool {
        let matches = |code: &&Code| text == Some(&code.text) || (number.is_some() && number == code.number);
        self.0.iter().filter(matches).inspect(|code| code.is_met.store(true, Relaxed)).count() > 0
    }
}
