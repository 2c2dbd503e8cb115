//! Documents on their way to JavaScript, as one array of numbers and one string.
//!
//! An object made from here costs a call for each property, which is more than tagging does.
//! `js/unpack.ts` reads this layout, in the order in which it is written, and builds the objects.

use crate::layer::SpanFields;
use crate::offsets::{Offsets, utf16_length};
use hashbrown::HashMap;
use js_sys::{Array, Uint32Array};
use kakari_core::Diagnostic;
use kakari_core::model::Stage;
use kakari_core::text::{Document, Field, Sentence, Text, Token, chunks};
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
    pack_spans(documents, warnings, &SpanFields::of_documents(documents))
}

/// As [`pack`], with entities and chunks read from the given fields.
pub(crate) fn pack_spans(
    documents: &mut [Document],
    warnings: &[Diagnostic],
    span_fields: &SpanFields,
) -> Packed {
    let mut parcel = Parcel::default();
    Packer { parcel: &mut parcel, span_fields, symbols: None }.write(documents, warnings);
    Array::of2(&Uint32Array::new_from_slice(&parcel.numbers), &parcel.strings.into()).unchecked_into()
}

/// Stands in for the length of a string, with the number of a symbol in its lower bits.
const SYMBOL: u32 = 1 << 31;
const NO_SPACE: &str = "SpaceAfter=No";

/// The strings that a model gives over and over. JavaScript fetches them once, and is then sent their numbers.
pub(crate) struct Symbols {
    pub(crate) names: Vec<Text>,
    numbers: HashMap<Text, u32>,
}

impl Symbols {
    pub(crate) fn of(stages: &[Stage]) -> Self {
        let names: Vec<Text> = stages.iter().flat_map(Stage::labels).chain([NO_SPACE.into()]).collect();
        Self { numbers: names.iter().cloned().zip(0..).collect(), names }
    }
}

#[derive(Default)]
pub(crate) struct Parcel {
    pub(crate) numbers: Vec<u32>,
    pub(crate) strings: String,
}

impl Parcel {
    /// Holds a document whose text and symbols JavaScript has already, which often leaves no strings to send.
    /// Its first number says whether there are any.
    pub(crate) fn fill(
        &mut self,
        document: Document,
        warnings: &[Diagnostic],
        span_fields: &SpanFields,
        symbols: &Symbols,
    ) {
        const WORTH_KEEPING: usize = 1 << 14;
        self.numbers.clear();
        self.numbers.shrink_to(WORTH_KEEPING);
        self.numbers.push(0);
        self.strings.clear();
        Packer { parcel: self, span_fields, symbols: Some(symbols) }.write(&mut [document], warnings);
        self.numbers[0] = u32::from(!self.strings.is_empty());
    }
}

struct Packer<'a> {
    parcel: &'a mut Parcel,
    span_fields: &'a SpanFields,
    /// Present when JavaScript has them, and the text too.
    symbols: Option<&'a Symbols>,
}

impl Packer<'_> {
    fn write(mut self, documents: &mut [Document], warnings: &[Diagnostic]) {
        documents.iter_mut().for_each(Document::restore_text);
        self.list(documents, Self::document);
        self.list(warnings, |packer, warning| {
            packer.text(&warning.to_string());
            packer.text(warning.file.as_deref().unwrap_or_default());
            packer.parcel.numbers.push(warning.line.unwrap_or(0));
        });
    }

    fn text(&mut self, text: &str) {
        self.parcel.numbers.push(utf16_length(text));
        self.parcel.strings.push_str(text);
    }

    fn label(&mut self, label: &str) {
        match self.symbols.and_then(|symbols| symbols.numbers.get(label)) {
            Some(number) => self.parcel.numbers.push(SYMBOL | number),
            None => self.text(label),
        }
    }

    fn list<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.parcel.numbers.push(items.len() as u32);
        items.iter().for_each(|item| write(self, item));
    }

    fn span(&mut self, label: &str, start: u32, end: u32, offsets: &Offsets) {
        self.text(label);
        self.parcel.numbers.extend([offsets.to_utf16(start), offsets.to_utf16(end)]);
    }

    fn document(&mut self, document: &Document) {
        let text = document.text.as_deref().unwrap_or_default();
        let offsets = &Offsets::new(text);
        self.text(if self.symbols.is_none() { text } else { "" });
        self.list(&document.sentences, |packer, sentence| packer.sentence(sentence, text, offsets));
        self.list(&document.spans, |packer, span| packer.span(&span.label, span.start, span.end, offsets));
        self.list(&document.marker, |packer, cell| packer.text(cell));
        self.list(&document.metadata, |packer, (key, json)| {
            packer.text(key);
            packer.text(json);
        });
    }

    fn sentence(&mut self, sentence: &Sentence, text: &str, offsets: &Offsets) {
        let tokens = &sentence.tokens;
        self.list(tokens, |packer, token| packer.token(token, text, offsets));
        // Most words have nothing in MISC but `SpaceAfter=No`, which is quicker to see than to search.
        let has_misc = tokens.iter().any(|token| !token.misc.is_empty() && token.misc != NO_SPACE);
        for field in &self.span_fields.0 {
            let found =
                if has_misc || *field == Field::Label { chunks(sentence.values(field)) } else { vec![] };
            self.list(&found, |packer, chunk| {
                packer.span(&chunk.class, tokens[chunk.start].start, tokens[chunk.end - 1].end, offsets);
            });
        }
        self.list(&sentence.comments, |packer, comment| packer.text(comment));
        self.list(&sentence.multiwords, |packer, multiword| {
            packer.parcel.numbers.extend([multiword.first, multiword.last]);
            packer.text(&multiword.token.form);
            packer.text(&multiword.token.feats);
            packer.text(&multiword.token.misc);
        });
        self.list(&sentence.empty_nodes, |packer, node| {
            packer.parcel.numbers.push(node.after);
            packer.token(&node.token, text, offsets);
        });
    }

    /// The offsets, a bit for each part that is present, then those parts.
    fn token(&mut self, token: &Token, text: &str, offsets: &Offsets) {
        let Token { form, lemma, upos, xpos, feats, deprel, deps, misc, label, start, end, .. } = token;
        self.parcel.numbers.extend([offsets.to_utf16(*start), offsets.to_utf16(*end), 0]);
        let (mask, mut present) = (self.parcel.numbers.len() - 1, 0);
        if self.symbols.is_none() || text.get(*start as usize..*end as usize) != Some(form) {
            present |= 1 << 11;
            self.text(form);
        }
        if let Some(head) = token.head {
            present |= 1;
            self.parcel.numbers.push(head);
        }
        for (index, value) in [lemma, upos, xpos, feats, deprel, deps, misc, label].into_iter().enumerate() {
            if !value.is_empty() {
                present |= 2 << index;
                self.label(value);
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
                packer.parcel.numbers.push(value.to_bits());
            });
        }
        self.parcel.numbers[mask] = present;
    }
}
