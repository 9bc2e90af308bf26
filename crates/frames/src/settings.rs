//! What the user has said about reading, and what the reader has to say in return.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::{Delimiter, Mark, MissingCodes};

/// More notes or warnings than a screenful would not be read.
const MOST_REMARKS: usize = 20;

/// What the user has settled about a source. The rest is detected.
#[derive(Debug, Clone, Default)]
pub struct Settings {
    /// The folder in which relative paths start.
    pub folder: PathBuf,
    /// What separates cells.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
    /// The text encoding.
    pub encoding: Option<&'static encoding_rs::Encoding>,
    /// How many lines stand above the header.
    pub skip: Option<usize>,
    /// Further spellings of a missing value.
    pub missing: MissingCodes,
    /// A workbook's sheet, by name or number.
    pub sheet: Option<String>,
    /// Where the reader leaves what the user should know.
    pub remarks: Remarks,
}

/// What the user should know besides the result. Clones share their lists.
#[derive(Debug, Clone, Default)]
pub struct Remarks {
    notes: Arc<Mutex<Vec<String>>>,
    warnings: Arc<Mutex<Vec<String>>>,
}

impl Remarks {
    /// Says how a file was read. It goes to standard error alone.
    pub fn note(&self, text: String) {
        add_once(&mut opened(&self.notes), text);
    }

    /// Raises a doubt about the result. It also goes into the report.
    pub fn warn(&self, text: String) {
        add_once(&mut opened(&self.warnings), text);
    }

    /// Hands over the notes and the warnings.
    pub fn take(&self) -> (Vec<String>, Vec<String>) {
        (std::mem::take(&mut opened(&self.notes)), std::mem::take(&mut opened(&self.warnings)))
    }
}

fn opened(remarks: &Mutex<Vec<String>>) -> MutexGuard<'_, Vec<String>> {
    remarks.lock().unwrap_or_else(PoisonError::into_inner)
}

fn add_once(remarks: &mut Vec<String>, remark: String) {
    if remarks.len() < MOST_REMARKS && !remarks.contains(&remark) {
        remarks.push(remark);
    }
}
