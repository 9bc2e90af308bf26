//! The one reader of files: from bytes as people save them to rows of cells.
//!
//! A file passes through `stream` (gzip, workbooks), `decode` (encodings, line ends), `layout` (delimiter, header) and
//! `records` (cells) to the `reader`. `batches` parses its rows on several threads.

mod batches;
mod decode;
mod layout;
mod reader;
mod records;
mod stream;
mod workbook;

pub(crate) use batches::ReadAhead;
pub(crate) use reader::Reader;
pub use records::Delimiter;
pub(crate) use records::{Record, trimmed};
pub use stream::Text;
pub(crate) use stream::open;
