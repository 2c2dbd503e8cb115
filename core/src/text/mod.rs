//! Documents, sentences, tokens, spans and chunk schemes. Nothing here knows of models.

mod document;
mod field;
mod scheme;
pub(crate) mod tokenize;

pub use document::{Document, Sentence, Span, Text, Token};
pub use field::Field;
pub use scheme::{Chunk, Scheme, chunks};
pub(crate) use scheme::{Joint, Mark};
