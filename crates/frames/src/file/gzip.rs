//! The members of a gzip file, one after another.

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;

type Compressed = BufReader<Box<dyn Read>>;

/// Unlike flate2's own reader of several members, this passes over the zeros with which tapes and some servers pad a file.
pub(super) struct Members {
    /// `None` after the last.
    current: Option<GzDecoder<Compressed>>,
}

impl Members {
    pub(super) fn new(source: Box<dyn Read>) -> Self {
        Self { current: Some(GzDecoder::new(BufReader::with_capacity(1 << 15, source))) }
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.current {
            let amount = member.read(buffer)?;
            if amount > 0 || buffer.is_empty() {
                return Ok(amount);
            }
            let has_more = skip_padding(member.get_mut())?;
            self.current = self.current.take().filter(|_| has_more).map(|member| GzDecoder::new(member.into_inner()));
        }
        Ok(0)
    }
}

/// Passes over zeros, and returns whether anything follows them.
fn skip_padding(source: &mut Compressed) -> io::Result<bool> {
    loop {
        let bytes = source.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => source.consume(zeros),
        }
    }
}
