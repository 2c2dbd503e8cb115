//! A JSON record a line, with spans counted in code points, as doccano and Prodigy have them.

mod read;
mod write;

pub(super) use read::{detect, read};
pub(super) use write::Record;

use crate::text::Field;

/// The keys of a token's own record that hold text, beside the word itself.
const TOKEN_FIELDS: [(&str, Field); 6] = [
    ("lemma", Field::Lemma),
    ("upos", Field::Upos),
    ("xpos", Field::Xpos),
    ("feats", Field::Feats),
    ("deprel", Field::Deprel),
    ("label", Field::Label),
];
