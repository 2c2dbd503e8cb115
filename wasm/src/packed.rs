//! Documents on their way to JavaScript, as one array of numbers and one string.
//!
//! An object made from here costs a call for each property, which is more than tagging does.
//! `js/unpack.ts` reads this layout, in the order in which it is written, and builds the objects.

use crate::layer::SpanFields;
use crate::offsets::{Offsets, utf16_length};
use js_sys::{Array, Uint32Array};
use kakari_core::Diagnostic;
use kakari_core::text::{Document, Field, Sentence, Token, chunks};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// What `unpack` in `js/unpack.ts` takes.
    #[wasm_bindgen(typescript_type = "[Uint32Array, string]")]
    pub type Packed;
}

/// Packs documents and the warnings about them. A document with no text is given the text of its words.
#[cfg(feature = "site")]
pub(crate) fn pack(documents: &mut [Document], warnings: &[Diagnostic]) -> Packed {
    let fields = SpanFields::of_documents(documents);
    Packer::new(&fields, true).finish(documents, warnings)
}

pub(crate) struct Packer<'a> {
    numbers: Vec<u32>,
    strings: String,
    span_fields: &'a SpanFields,
    /// False when JavaScript has the text already.
    with_text: bool,
}

impl<'a> Packer<'a> {
    pub(crate) fn new(span_fields: &'a SpanFields, with_text: bool) -> Self {
        Self { numbers: Vec::with_capacity(256), strings: String::with_capacity(512), span_fields, with_text }
    }

    pub(crate) fn finish(mut self, documents: &mut [Document], warnings: &[Diagnostic]) -> Packed {
        documents.iter_mut().for_each(Document::restore_text);
        self.list(documents, Self::document);
        self.list(warnings, |packer, warning| {
            packer.text(&warning.to_string());
            packer.text(warning.file.as_deref().unwrap_or_default());
            packer.numbers.push(warning.line.unwrap_or(0));
        });
        Array::of2(&Uint32Array::new_from_slice(&self.numbers), &self.strings.as_str().into())
            .unchecked_into()
    }

    fn text(&mut self, text: &str) {
        self.numbers.push(utf16_length(text));
        self.strings.push_str(text);
    }

    fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.numbers.push(items.len() as u32);
        items.iter().for_each(|item| write(self, item));
    }

    fn span(&mut self, label: &str, start: u32, end: u32, offsets: &Offsets) {
        self.text(label);
        self.numbers.extend([offsets.to_utf16(start), offsets.to_utf16(end)]);
    }

    fn document(&mut self, document: &Document) {
        let text = document.text.as_deref().unwrap_or_default();
        let offsets = &Offsets::new(text);
        self.text(if self.with_text { text } else { "" });
        self.list(&document.sentences, |packer, sentence| packer.sentence(sentence, offsets));
        self.list(&document.spans, |packer, span| packer.span(&span.label, span.start, span.end, offsets));
        self.list(&document.marker, |packer, cell| packer.text(cell));
        self.list(&document.metadata, |packer, (key, json)| {
            packer.text(key);
            packer.text(json);
        });
    }

    fn sentence(&mut self, sentence: &Sentence, offsets: &Offsets) {
        let tokens = &sentence.tokens;
        self.list(tokens, |packer, token| packer.token(token, offsets));
        // Most words have nothing in MISC but `SpaceAfter=No`, which is quicker to see than to search.
        let has_misc = tokens.iter().any(|token| !token.misc.is_empty() && token.misc != "SpaceAfter=No");
        for field in &self.span_fields.0 {
            let found =
                if has_misc || *field == Field::Label { chunks(sentence.values(field)) } else { vec![] };
            self.list(&found, |packer, chunk| {
                packer.span(&chunk.class, tokens[chunk.start].start, tokens[chunk.end - 1].end, offsets);
            });
        }
        self.list(&sentence.comments, |packer, comment| packer.text(comment));
        self.list(&sentence.multiwords, |packer, multiword| {
            packer.numbers.extend([multiword.first, multiword.last]);
            packer.text(&multiword.token.form);
            packer.text(&multiword.token.feats);
            packer.text(&multiword.token.misc);
        });
        self.list(&sentence.empty_nodes, |packer, node| {
            packer.numbers.push(node.after);
            packer.token(&node.token, offsets);
        });
    }

    /// The form and offsets, a bit for each part that is present, then those parts.
    fn token(&mut self, token: &Token, offsets: &Offsets) {
        self.span(&token.form, token.start, token.end, offsets);
        let Token { lemma, upos, xpos, feats, deprel, deps, misc, label, .. } = token;
        let (mask, mut present) = (self.numbers.len(), 0);
        self.numbers.push(0);
        if let Some(head) = token.head {
            present |= 1;
            self.numbers.push(head);
        }
        for (index, value) in [lemma, upos, xpos, feats, deprel, deps, misc, label].into_iter().enumerate() {
            if !value.is_empty() {
                present |= 2 << index;
                self.text(value);
            }
        }
        if !token.columns.is_empty() {
            present |= 1 << 9;
            self.list(&token.columns[..], |packer, cell| packer.text(cell));
        }
        if !token.attributes.is_empty() {
            present |= 1 << 10;
            self.list(&token.attributes, |packer, (name, value)| {
                packer.text(name);
                packer.numbers.push(value.to_bits());
            });
        }
        self.numbers[mask] = present;
    }
}
