//! Decodes a stream in a known encoding, as the web's Encoding Standard says.

pub(super) use platform::Transcoder;

#[cfg(not(all(feature = "js", target_arch = "wasm32")))]
mod platform {
    use crate::prelude::*;
    use encoding_rs::{Decoder, DecoderResult, Encoding};

    pub(crate) struct Transcoder(Decoder);

    impl Transcoder {
        /// A byte-order mark overrules `encoding`, so that `utf-16` serves both orders.
        pub(crate) fn new(encoding: &'static Encoding) -> Self {
            Self(encoding.new_decoder())
        }

        pub(crate) fn encoding(&self) -> &'static Encoding {
            self.0.encoding()
        }

        /// Appends the text of `bytes` as far as any fault, and says whether there was none.
        pub(crate) fn push(&mut self, bytes: &[u8], last: bool, text: &mut String) -> bool {
            // The decoder touches all the spare room of its output, so it gets a string of its own.
            let room = self.0.max_utf8_buffer_length_without_replacement(bytes.len());
            let mut fresh = String::with_capacity(room.unwrap_or(0));
            let (result, _) = self.0.decode_to_string_without_replacement(bytes, &mut fresh, last);
            text.push_str(&fresh);
            result == DecoderResult::InputEmpty
        }
    }
}

/// The same from the host's `TextDecoder`, which keeps the tables of East Asian encodings out of the module.
#[cfg(all(feature = "js", target_arch = "wasm32"))]
mod platform {
    use crate::prelude::*;
    use encoding_rs::Encoding;
    use web_sys::{TextDecodeOptions, TextDecoder, TextDecoderOptions};

    pub(crate) struct Transcoder {
        encoding: &'static Encoding,
        /// A strict decoder tells that there is a fault, and a lenient one where it is.
        decoders: Option<[TextDecoder; 2]>,
    }

    impl Transcoder {
        pub(crate) fn new(encoding: &'static Encoding) -> Self {
            Self { encoding, decoders: None }
        }

        pub(crate) fn encoding(&self) -> &'static Encoding {
            self.encoding
        }

        pub(crate) fn push(&mut self, bytes: &[u8], last: bool, text: &mut String) -> bool {
            if self.decoders.is_none() {
                self.encoding = Encoding::for_bom(bytes).map_or(self.encoding, |(marked, _)| marked);
                let create = |fatal| {
                    let options = TextDecoderOptions::new();
                    options.set_fatal(fatal);
                    TextDecoder::new_with_label_and_options(self.encoding.name(), &options).ok()
                };
                self.decoders = create(true).zip(create(false)).map(Into::into);
            }
            let Some([strict, lenient]) = &self.decoders else { return false };
            let options = TextDecodeOptions::new();
            options.set_stream(!last);
            let fresh = lenient.decode_with_u8_array_and_options(bytes, &options).unwrap_or_default();
            let fault = fresh.find('\u{fffd}');
            let valid = strict.decode_with_u8_array_and_options(bytes, &options).is_ok();
            text.push_str(if valid { &fresh } else { &fresh[..fault.unwrap_or(0)] });
            valid
        }
    }
}
