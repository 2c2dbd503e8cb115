//! Documents, sentences, tokens, spans and chunk schemes. Nothing here knows of models.

mod document;
mod field;

pub use document::{Document, Sentence, Span, Text, Token};
pub use field::Field;
