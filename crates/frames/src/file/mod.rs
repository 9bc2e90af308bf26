//! The one reader of files: from bytes as people save them to rows of cells.
//!
//! A file passes through `stream` (gzip, workbooks), `decode` (encodings, line ends), `head` and `layout` (delimiter,
//! header), `records` (cells) and `asides` (comments) to the `reader`. `batches` parses its rows on several threads. A matrix
//! in the format of `phylip` or of the Matrix `market` has a parser of its own, as has a `list` of labels.

mod asides;
mod batches;
mod decode;
mod gzip;
mod head;
mod layout;
mod list;
mod market;
mod phylip;
mod reader;
mod records;
mod stream;
mod workbook;

pub(crate) use batches::ReadAhead;
pub use decode::encoding_named;
pub(crate) use list::read_labels;
pub use market::Market;
pub(crate) use phylip::read_phylip;
pub(crate) use reader::Reader;
pub use records::Delimiter;
pub(crate) use records::Record;
pub use stream::Text;
pub(crate) use stream::open;
