//! From bytes, as they arrive, to UTF-8 text whose lines end in `\n`.

mod encoding;
mod guess;
mod gzip;
mod transcoder;

use crate::error::fail;
use crate::limits::MAX_FILE_BYTES;
use crate::prelude::*;
use crate::{Diagnostic, Error, Result};
use encoding::Decoder;
use gzip::Gunzip;

/// Bytes that are decoded at a time.
pub(super) const STEP: usize = 1 << 16;

/// The text of a whole file, such as a word list or a template file: unpacked if it is gzip, in the given or
/// the detected encoding, with no byte-order mark and with `\n` at the end of each line.
pub fn decode(bytes: &[u8], encoding: Option<&str>) -> Result<String> {
    let (mut source, mut text) = (Source::new(encoding, false)?, String::new());
    source.push(bytes);
    source.finish();
    while source.pump(&mut text)? {
        check_size(text.len())?;
    }
    Ok(text)
}

pub(super) fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        fail!(
            Limit,
            "the text is past the limit of {MAX_FILE_BYTES} bytes for a file that is read whole; split it"
        );
    }
    Ok(())
}

enum Packing {
    Unknown,
    Plain,
    Gzip(Box<Gunzip>),
}

pub(super) struct Source {
    input: Vec<u8>,
    used: usize,
    finished: bool,
    drained: bool,
    packing: Packing,
    decoder: Decoder,
    keeps_returns: bool,
    after_return: bool,
    lines: usize,
}

impl Source {
    /// `keeps_returns` leaves line ends as they are, for offsets that count them.
    pub(super) fn new(encoding: Option<&str>, keeps_returns: bool) -> Result<Self> {
        Ok(Self {
            input: Vec::new(),
            used: 0,
            finished: false,
            drained: false,
            packing: Packing::Unknown,
            decoder: Decoder::new(encoding)?,
            keeps_returns,
            after_return: false,
            lines: 0,
        })
    }

    pub(super) fn push(&mut self, bytes: &[u8]) {
        if self.used > self.input.len() / 2 {
            self.input.drain(..core::mem::take(&mut self.used));
        }
        self.input.extend_from_slice(bytes);
    }

    pub(super) fn finish(&mut self) {
        self.finished = true;
    }

    /// Whether all the text has been given out.
    pub(super) fn is_drained(&self) -> bool {
        self.drained
    }

    pub(super) fn is_gzip(&self) -> bool {
        matches!(self.packing, Packing::Gzip(_))
    }

    pub(super) fn encoding(&self) -> &'static str {
        self.decoder.name()
    }

    pub(super) fn take_warning(&mut self) -> Option<Diagnostic> {
        self.decoder.warning.take()
    }

    /// Appends a step's worth of text. False means that more input is needed, or that all is done.
    pub(super) fn pump(&mut self, text: &mut String) -> Result<bool> {
        let rest = &self.input[self.used..];
        if self.drained || (matches!(self.packing, Packing::Unknown) && rest.len() < 4 && !self.finished) {
            return Ok(false);
        }
        if let Packing::Unknown = self.packing {
            refuse_other_packing(rest)?;
            self.packing =
                if rest.starts_with(b"\x1f\x8b") { Packing::Gzip(Box::default()) } else { Packing::Plain };
        }
        let (used, bytes) = match &mut self.packing {
            Packing::Gzip(gunzip) => gunzip.step(rest, self.finished)?,
            _ => (rest.len().min(STEP), &rest[..rest.len().min(STEP)]),
        };
        self.used += used;
        let idle = used == 0 && bytes.is_empty();
        if idle && !self.finished {
            return Ok(false);
        }
        self.drained = idle;
        let start = text.len();
        let outcome = self.decoder.push(bytes, idle, text);
        self.tidy(text, start)?;
        outcome.map_err(|error| self.here(error))?;
        Ok(true)
    }

    fn here(&self, error: Error) -> Error {
        error.at_line(u32::try_from(self.lines + 1).unwrap_or(0))
    }

    fn tidy(&mut self, text: &mut String, start: usize) -> Result<()> {
        let fresh = &text.as_bytes()[start..];
        // Files joined by `cat` have byte-order marks at the start of later lines too.
        let odd =
            memchr::memchr3(b'\r', 0xef, 0, fresh).is_some() || (self.after_return && !fresh.is_empty());
        if odd {
            let fresh = text.split_off(start);
            let mut at_line_start = text.is_empty() || text.ends_with('\n');
            for letter in fresh.chars() {
                let after_return = core::mem::replace(&mut self.after_return, letter == '\r');
                match letter {
                    '\0' => {
                        self.lines += text[start..].matches('\n').count();
                        return Err(self.here(Error::new(
                            crate::ErrorCode::BadInput,
                            "this is not a text file: it has a zero byte. If it is UTF-16, say so with `--encoding`",
                        )));
                    }
                    '\u{feff}' if at_line_start && (text.is_empty() || !self.keeps_returns) => continue,
                    _ if self.keeps_returns => text.push(letter),
                    '\n' if after_return => {}
                    '\r' => text.push('\n'),
                    _ => text.push(letter),
                }
                at_line_start = matches!(letter, '\n' | '\r');
            }
        }
        self.lines += memchr::memchr_iter(b'\n', &text.as_bytes()[start..]).count();
        Ok(())
    }
}

fn refuse_other_packing(bytes: &[u8]) -> Result<()> {
    let kind = match bytes {
        [b'P', b'K', 3, 4, ..] => "a zip archive or an Office file; unpack it, or save it as CSV or text",
        [0xd0, 0xcf, 0x11, 0xe0, ..] => "an Office file; save it as CSV or text",
        [b'%', b'P', b'D', b'F', ..] => "a PDF file; save it as text",
        [0xfd, b'7', b'z', b'X', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] | [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            "compressed, but not with gzip; unpack it first"
        }
        [0x89, b'K', b'A', b'K', ..] => "a Kakari model, where text was expected",
        _ => return Ok(()),
    };
    fail!(BadInput, "this is {kind}")
}
