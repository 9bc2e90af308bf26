//! Opening a file: standard input, gzip and workbooks.

use std::fs::File;
use std::io::{self, BufRead, Cursor, Read};

use permstat_core::{Error, Result};

use super::decode::Decoded;
use super::gzip::Members;
use super::records::read_line;
use super::{Delimiter, workbook};
use crate::Settings;

/// Formats that are not read, by their first bytes.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"\xD0\xCF\x11\xE0", "an old or password-protected Excel workbook"),
    (b"%PDF-", "a PDF document"),
    (b"PAR1\x15", "a Parquet file"),
    (b"$FL2", "an SPSS file"),
    (b"<stata_dta>", "a Stata file"),
    (b"RDX3\n", "an R workspace"),
    (b"X\n\0\0\0", "an R data file"),
    (b"\xFD7zXZ", "compressed with xz"),
    (b"\x28\xB5\x2F\xFD", "compressed with zstd"),
    (b"BZh91AY", "compressed with bzip2"),
    (b"\xFF\xFE\0\0", "in UTF-32"),
    (b"\0\0\xFE\xFF", "in UTF-32"),
];

/// A file as UTF-8 text whose lines end in `\n`.
pub struct Text {
    /// The file's name, for messages.
    pub name: String,
    /// The text.
    pub reader: Box<dyn BufRead>,
    /// The delimiter, if the text was made from a workbook.
    pub(super) delimiter: Option<Delimiter>,
}

impl Text {
    /// The first line that is not blank, without outer spaces. It is still there to be read.
    pub fn first_line(&mut self) -> Result<String> {
        let mut head = String::new();
        let mut start = 0;
        for number in 1.. {
            start = head.len();
            if !read_line(&mut self.reader, &self.name, number, &mut head)? || !head[start..].trim().is_empty() {
                break;
            }
        }
        let line = head[start..].trim().to_owned();
        let rest = std::mem::replace(&mut self.reader, Box::new(io::empty()));
        self.reader = Box::new(Cursor::new(head).chain(rest));
        Ok(line)
    }
}

impl std::fmt::Debug for Text {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Text").field("name", &self.name).finish_non_exhaustive()
    }
}

/// Opens `path`, or standard input for `-`. Formats are told by content, never by extension.
pub(crate) fn open(name: &str, path: &str, settings: &Settings) -> Result<Text> {
    let name = name.to_owned();
    let unreadable = |error: io::Error| Error::data(format!("cannot read {name}: {error}"));
    let source: Box<dyn Read> = match path {
        "-" => Box::new(io::stdin()),
        _ => Box::new(File::open(settings.folder.join(path)).map_err(unreadable)?),
    };
    let (mut head, mut source) = peek(source).map_err(unreadable)?;
    if head.starts_with(b"\x1F\x8B") {
        (head, source) = peek(Box::new(Members::new(source))).map_err(unreadable)?;
    }
    if let Some((_, kind)) = FOREIGN.iter().find(|(magic, _)| head.starts_with(magic)) {
        return Err(Error::data(format!("{name} is {kind}; save it as CSV in UTF-8, or as xlsx")));
    }
    if head.starts_with(b"PK\x03\x04") {
        let mut bytes = Vec::new();
        source.read_to_end(&mut bytes).map_err(unreadable)?;
        let text = workbook::sheet_as_text(&name, bytes, settings)?;
        let reader = Box::new(Cursor::new(text));
        return Ok(Text { name, reader, delimiter: Some(Delimiter::Byte(b'\t')) });
    }
    let reader = Box::new(Decoded::new(&name, &head, source, settings));
    Ok(Text { name, reader, delimiter: None })
}

/// The first bytes of `source`, and all of it again.
fn peek(mut source: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut head = Vec::new();
    source.by_ref().take(512).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(source))))
}
