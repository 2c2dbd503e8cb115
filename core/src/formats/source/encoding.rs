//! Decodes a stream whose encoding shows only at its first byte outside ASCII.

use super::transcoder::Transcoder;
use super::{STEP, guess};
use crate::error::fail;
use crate::prelude::*;
use crate::{Diagnostic, Result};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

pub(super) struct Decoder {
    /// Bytes that wait for the encoding to be settled.
    pending: Vec<u8>,
    at_start: bool,
    settled: Option<Transcoder>,
    pub(super) warning: Option<Diagnostic>,
}

impl Decoder {
    pub(super) fn new(name: Option<&str>) -> Result<Self> {
        let settled = name.map(by_name).transpose()?.map(Transcoder::new);
        Ok(Self { pending: Vec::new(), at_start: true, settled, warning: None })
    }

    pub(super) fn name(&self) -> &'static str {
        self.settled.as_ref().map_or(UTF_8, |decoder| decoder.encoding()).name()
    }

    /// Appends the text of `bytes`; on an error, as far as the fault.
    pub(super) fn push(&mut self, bytes: &[u8], last: bool, text: &mut String) -> Result<()> {
        if let Some(decoder) = &mut self.settled {
            return transcode(decoder, bytes, last, text);
        }
        self.pending.extend_from_slice(bytes);
        let Some(encoding) = self.settle(last, text)? else { return Ok(()) };
        let decoder = self.settled.insert(Transcoder::new(encoding));
        transcode(decoder, &core::mem::take(&mut self.pending), last, text)
    }

    /// Passes on the lines that are plain ASCII, and names the encoding once there is enough to go by.
    fn settle(&mut self, last: bool, text: &mut String) -> Result<Option<&'static Encoding>> {
        if self.at_start {
            let has_line =
                self.pending.ends_with(b"\n") && !self.pending.contains(&0) && self.pending.is_ascii();
            if self.pending.len() < 256 && !last && !has_line && core::str::from_utf8(&self.pending).is_err()
            {
                return Ok(None);
            }
            if self.pending.len() < 4 && !last && !has_line {
                return Ok(None);
            }
            self.at_start = false;
            if let Some(encoding) = guess::by_start(&self.pending)? {
                return Ok(Some(encoding));
            }
        }
        let ascii = Encoding::ascii_valid_up_to(&self.pending);
        // The letters just before the first high byte are evidence too.
        let plain = if ascii == self.pending.len() { ascii } else { ascii.saturating_sub(1) };
        text.push_str(core::str::from_utf8(&self.pending[..plain]).unwrap_or_default());
        self.pending.drain(..plain);
        let enough = last || self.pending.len() >= STEP;
        let valid = match core::str::from_utf8(&self.pending) {
            Ok(_) => true,
            Err(fault) => fault.error_len().is_none() && !last,
        };
        if self.pending.is_empty() || !(enough || (valid && self.pending.ends_with(b"\n"))) {
            return Ok(None);
        }
        let encoding =
            if valid { UTF_8 } else { guess::legacy(&self.pending[..self.pending.len().min(STEP)])? };
        if encoding != UTF_8 {
            let message = format!("not UTF-8, so read as {}; `--encoding` names another", encoding.name());
            self.warning = Some(Diagnostic::new(message));
        }
        Ok(Some(encoding))
    }
}

fn by_name(name: &str) -> Result<&'static Encoding> {
    let plain: String = name.chars().filter(char::is_ascii_alphanumeric).collect();
    let encoding = match plain.to_ascii_lowercase().as_str() {
        "utf8sig" => Some(UTF_8),
        "utf16" | "utf16le" => Some(UTF_16LE),
        "utf16be" => Some(UTF_16BE),
        "cp932" | "shiftjis" => Some(encoding_rs::SHIFT_JIS),
        "eucjp" => Some(encoding_rs::EUC_JP),
        "macroman" => Some(encoding_rs::MACINTOSH),
        plain => {
            [name, plain].into_iter().find_map(|name| Encoding::for_label_no_replacement(name.as_bytes()))
        }
    };
    match encoding {
        Some(encoding) => Ok(encoding),
        None => fail!(
            BadOption,
            "`{name}` is not an encoding; usual ones are utf-8, utf-16, windows-1252, shift_jis and euc-jp"
        ),
    }
}

fn transcode(decoder: &mut Transcoder, bytes: &[u8], last: bool, text: &mut String) -> Result<()> {
    if !decoder.push(bytes, last, text) {
        fail!(
            BadInput,
            "these bytes are not {}; name the encoding with `--encoding`",
            decoder.encoding().name()
        );
    }
    Ok(())
}
