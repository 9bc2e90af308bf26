//! The one reader: from bytes as people save them to labelled cells.
//!
//! A file passes through `stream` (gzip, workbooks), `decode` (encodings, line ends), `layout` (delimiter,
//! header) and `records` (cells). A [`Frame`] keeps the columns in use, and a [`Matrix`] a whole file of numbers.
//! [`Batches`] stream one that is too large to hold.

mod batches;
mod decode;
mod frame;
mod header;
pub mod labels;
mod layout;
mod matrix;
mod number;
mod records;
mod rows;
mod stream;
pub mod totals;
mod workbook;

pub use batches::Batches;
pub use frame::{Frame, TextColumn};
pub use header::nearest;
pub use matrix::Matrix;
pub use number::{Mark, Notation};
pub use records::{Delimiter, Record};
pub use rows::Rows;
pub use stream::open;

use std::cell::RefCell;
use std::rc::Rc;

/// The most bytes in a line.
pub const MAX_LINE: usize = 64 << 20;
/// The most cells in a row.
pub const MAX_COLUMNS: usize = 2_000_000;
/// The most rows that are kept, and the most observations that counts are expanded to.
pub const MAX_ROWS: usize = 50_000_000;
/// The most numbers that are held at once.
pub const MAX_CELLS: usize = 500_000_000;
/// The largest count: beyond it, doubles skip whole numbers.
pub const MAX_COUNT: f64 = 9e15;

/// What the user has settled about a file. The rest is detected.
#[derive(Debug, Clone, Default)]
pub struct Settings {
    /// What separates cells.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark.
    pub decimal: Option<Mark>,
    /// The text encoding.
    pub encoding: Option<&'static encoding_rs::Encoding>,
    /// How many lines stand above the header.
    pub skip: Option<usize>,
    /// Further spellings of a missing value.
    pub missing: Vec<String>,
    /// A workbook's sheet, by name or number.
    pub sheet: Option<String>,
    /// Where the reader leaves what the user should know.
    pub remarks: Remarks,
}

/// What the user should know besides the result. Clones share their lists.
#[derive(Debug, Clone, Default)]
pub struct Remarks {
    notes: Rc<RefCell<Vec<String>>>,
    warnings: Rc<RefCell<Vec<String>>>,
}

impl Remarks {
    /// Says how a file was read. It goes to standard error alone.
    pub fn note(&self, text: String) {
        add_once(&mut self.notes.borrow_mut(), text);
    }

    /// Raises a doubt about the result. It also goes into the report.
    pub fn warn(&self, text: String) {
        add_once(&mut self.warnings.borrow_mut(), text);
    }

    /// Hands over the notes and the warnings.
    pub fn take(&self) -> (Vec<String>, Vec<String>) {
        (self.notes.take(), self.warnings.take())
    }
}

/// More than a screenful would not be read.
fn add_once(remarks: &mut Vec<String>, remark: String) {
    if remarks.len() < 20 && !remarks.contains(&remark) {
        remarks.push(remark);
    }
}

/// A piece of the user's file, quoted and cut short for a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("'{}…'", &text[..end]),
        None => format!("'{text}'"),
    }
}

/// The first few of `names`, quoted, for a message.
pub fn listed(names: &[String]) -> String {
    let shown: Vec<String> = names.iter().take(12).map(|name| quoted(name)).collect();
    match names.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
