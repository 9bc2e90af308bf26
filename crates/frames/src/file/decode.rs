//! From any encoding and line ends to UTF-8 and `\n`.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Remarks, Settings};

const CHUNK: u64 = 1 << 16;

/// The names that Windows, Python and R have for encodings that browsers know by others, without their hyphens.
const ALIASES: [(&str, &str); 14] = [
    ("utf8sig", "utf-8"),
    ("utf8bom", "utf-8"),
    ("cp65001", "utf-8"),
    ("utf16", "utf-16le"),
    ("utf16le", "utf-16le"),
    ("utf16be", "utf-16be"),
    ("cp932", "shift_jis"),
    ("shiftjis", "shift_jis"),
    ("cp936", "gbk"),
    ("cp949", "euc-kr"),
    ("cp950", "big5"),
    ("cp874", "windows-874"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
];

/// The encoding of this `name`, as a browser, Windows, Python or R spells it.
pub fn encoding_named(name: &str) -> Option<&'static Encoding> {
    let bare = name.trim().to_ascii_lowercase().replace(['-', '_'], "");
    let alias = ALIASES.iter().find(|(alias, _)| *alias == bare).map_or(&*bare, |(_, label)| label);
    let spellings = [name, &name.replace('_', "-"), alias];
    spellings.into_iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// A decoding reader. Without a mark or a stated encoding, bytes that are not UTF-8 are read as Windows-1252.
pub(super) struct Decoded {
    name: String,
    source: Box<dyn Read>,
    decoder: Decoder,
    may_fall_back: bool,
    remarks: Remarks,
    raw: Vec<u8>,
    /// The last bytes of the chunk before, where a malformed sequence may have begun.
    carried: Vec<u8>,
    text: Vec<u8>,
    at: usize,
    after_return: bool,
    finished: bool,
}

impl Decoded {
    pub(super) fn new(name: &str, head: &[u8], source: Box<dyn Read>, settings: &Settings) -> Self {
        let marked = Encoding::for_bom(head).map(|(encoding, _)| encoding);
        let encoding = marked.or(settings.encoding).or_else(|| unmarked_utf16(head));
        Self {
            name: name.to_owned(),
            source,
            decoder: encoding.unwrap_or(UTF_8).new_decoder_with_bom_removal(),
            may_fall_back: encoding.is_none(),
            remarks: settings.remarks.clone(),
            raw: Vec::new(),
            carried: Vec::new(),
            text: Vec::new(),
            at: 0,
            after_return: false,
            finished: false,
        }
    }

    fn refill(&mut self) -> io::Result<()> {
        self.raw.clear();
        self.finished = self.source.by_ref().take(CHUNK).read_to_end(&mut self.raw)? == 0;
        // No byte decodes to more than three, and a few may be pending from the chunk before.
        let mut text = String::with_capacity(3 * self.raw.len() + 64);
        let mut done = 0;
        loop {
            let rest = &self.raw[done..];
            let (result, read) = self.decoder.decode_to_string_without_replacement(rest, &mut text, self.finished);
            done += read;
            match result {
                DecoderResult::InputEmpty => break,
                DecoderResult::OutputFull => text.reserve(CHUNK as usize),
                DecoderResult::Malformed(length, after) => {
                    self.fall_back(done, length.into(), after.into(), &mut text)?;
                }
            }
        }
        self.carried = self.raw[self.raw.len().saturating_sub(4)..].to_vec();
        (self.text, self.at) = (text.into_bytes(), 0);
        self.unify_line_ends();
        if memchr::memchr(0, &self.text).is_some() {
            return Err(invalid("it holds NUL bytes, so it is not text, or needs --encoding".into()));
        }
        Ok(())
    }

    /// Decodes the `length` malformed bytes that end `after` bytes before place `done` of the chunk.
    fn fall_back(&self, done: usize, length: usize, after: usize, text: &mut String) -> io::Result<()> {
        if !self.may_fall_back {
            let encoding = self.decoder.encoding().name();
            return Err(invalid(format!("it is not valid {encoding}; check --encoding")));
        }
        let backwards = self.carried.iter().chain(&self.raw[..done]).rev();
        let mut bytes: Vec<u8> = backwards.skip(after).take(length).copied().collect();
        bytes.reverse();
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(&bytes).0);
        self.remarks.note(format!(
            "{} is not UTF-8, and was read as Windows-1252; --encoding names another encoding",
            self.name
        ));
        Ok(())
    }

    fn unify_line_ends(&mut self) {
        if !self.after_return && memchr::memchr(b'\r', &self.text).is_none() {
            return;
        }
        self.text.retain_mut(|byte| {
            let ends_pair = self.after_return && *byte == b'\n';
            self.after_return = *byte == b'\r';
            if self.after_return {
                *byte = b'\n';
            }
            !ends_pair
        });
    }
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |start| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > head.len() / 8 + 4 * even => Some(UTF_16LE),
        (even, odd) if even > head.len() / 8 + 4 * odd => Some(UTF_16BE),
        _ => None,
    }
}

fn invalid(reason: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, reason)
}

impl BufRead for Decoded {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.at == self.text.len() && !self.finished {
            self.refill()?;
        }
        Ok(&self.text[self.at..])
    }

    fn consume(&mut self, amount: usize) {
        self.at += amount;
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}
