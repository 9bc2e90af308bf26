//! The first lines of a file, from which its layout is told.

use std::io::BufRead;

use permstat_core::Result;

use super::Delimiter;
use super::records::read_line;
use crate::MAX_COLUMNS;

/// The layout is told from this many lines, or fewer if they come to `SAMPLE_BYTES`.
const SAMPLE_LINES: usize = 200;
const SAMPLE_BYTES: usize = 1 << 16;

/// A title cannot be told from a header by fewer lines, so long lines may take up to `SAMPLE_BYTES_AT_MOST`.
const SAMPLE_LINES_AT_LEAST: usize = 8;
const SAMPLE_BYTES_AT_MOST: usize = 256 * SAMPLE_BYTES;

pub(super) struct Head {
    pub(super) text: String,
    /// The number of lines before the text.
    pub(super) skipped: usize,
    /// The delimiter of a line `sep=`.
    declared: Option<Delimiter>,
}

impl Head {
    /// The first lines after those to `skip`.
    pub(super) fn read(reader: &mut dyn BufRead, file: &str, skip: usize) -> Result<Self> {
        let mut head = Self { text: String::new(), skipped: 0, declared: None };
        let mut line = String::new();
        let mut sampled = 0;
        // The lines that end inside quotes, which are only parts of rows.
        let mut unfinished = 0;
        let mut is_quoted = false;
        while (sampled < SAMPLE_LINES_AT_LEAST && head.text.len() < SAMPLE_BYTES_AT_MOST)
            || (sampled - unfinished < SAMPLE_LINES && head.text.len() < SAMPLE_BYTES)
        {
            line.clear();
            if !read_line(reader, file, head.skipped + sampled + 1, &mut line)? {
                break;
            }
            if let (0, &[b's', b'e', b'p', b'=', delimiter]) = (sampled, line.trim_matches(['\n', '"']).as_bytes()) {
                head.declared = Some(Delimiter::Byte(delimiter));
                head.skipped += 1;
            } else if head.skipped < skip || sampled == 0 && line.trim().is_empty() {
                head.skipped += 1;
            } else {
                head.text.push_str(&line);
                is_quoted ^= memchr::memchr_iter(b'"', line.as_bytes()).count() % 2 == 1;
                unfinished += usize::from(is_quoted);
                sampled += 1;
            }
        }
        Ok(head)
    }

    /// The delimiter that the file declares, or one that would split the first line into more than the most columns, so
    /// that reading says so.
    pub(super) fn delimiter(&self) -> Option<Delimiter> {
        self.declared.or_else(|| {
            let first = self.text.lines().next().filter(|line| line.len() >= MAX_COLUMNS)?;
            let overflows = |byte: &u8| memchr::memchr_iter(*byte, first.as_bytes()).count() >= MAX_COLUMNS;
            let byte = b"\t;,| ".iter().copied().find(overflows)?;
            Some(if byte == b' ' { Delimiter::Whitespace } else { Delimiter::Byte(byte) })
        })
    }
}
