//! The records that every reader fills and every model annotates.

use super::Field;
use crate::prelude::*;

/// A string that is cheap to clone, and needs no allocation when it is short.
pub type Text = ecow::EcoString;

/// A list of cells that needs no allocation for two, which is as many as most column files have.
pub type Cells = tinyvec::TinyVec<[Text; 2]>;

/// A word and what is known of it. An empty field is an unknown one.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Token {
    /// The word as written.
    pub form: Text,
    /// Its dictionary form.
    pub lemma: Text,
    /// Its universal part of speech.
    pub upos: Text,
    /// Its part of speech in the language's own tag set.
    pub xpos: Text,
    /// Its morphological features, as in CoNLL-U: `Case=Nom|Number=Sing`.
    pub feats: Text,
    /// Its head, counted from 1; 0 is the root.
    pub head: Option<u32>,
    /// Its relation to its head.
    pub deprel: Text,
    /// Its enhanced dependencies, as in CoNLL-U.
    pub deps: Text,
    /// Anything else, as in CoNLL-U: `NE=B-PER|SpaceAfter=No`.
    pub misc: Text,
    /// In a column file, the cells between the word and the label.
    pub columns: Cells,
    /// In a column file, the last cell.
    pub label: Text,
    /// Ready-made attributes and their values, as in CRFsuite's format.
    pub attributes: Vec<(Text, f32)>,
    /// The UTF-8 offset of its first byte in [`Document::text`].
    pub start: u32,
    /// The UTF-8 offset just past its last byte.
    pub end: u32,
    /// The line that it was read from, or 0.
    pub line: u32,
}

impl Token {
    /// A word of which nothing else is known.
    pub fn new(form: impl Into<Text>) -> Self {
        Self { form: form.into(), ..Self::default() }
    }
}

/// One written token that stands for several words, as `can't` does for `ca` and `n't`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Multiword {
    /// Its first word, counted from 1.
    pub first: u32,
    /// Its last word.
    pub last: u32,
    /// Its form, and its MISC, which holds the `SpaceAfter=No` that its words may not.
    pub token: Token,
}

impl Multiword {
    /// A token for the words `first..=last`, counted from 1.
    pub fn new(first: u32, last: u32, token: Token) -> Self {
        Self { first, last, token }
    }
}

/// A word that is understood but not written, such as `7.1` in CoNLL-U. Models never see it.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct EmptyNode {
    /// The word that it follows, counted from 1; 0 is the start of the sentence.
    pub after: u32,
    /// What is known of it.
    pub token: Token,
}

/// A sequence of words.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Sentence {
    /// The syntactic words, in order.
    pub tokens: Vec<Token>,
    /// The comment lines above it, whole, with their `#`.
    pub comments: Vec<String>,
    /// The tokens that stand for several words, in order.
    pub multiwords: Vec<Multiword>,
    /// The empty nodes, in order.
    pub empty_nodes: Vec<EmptyNode>,
}

impl Sentence {
    /// A sentence of the given tokens.
    pub fn new(tokens: Vec<Token>) -> Self {
        Self { tokens, ..Self::default() }
    }

    /// The line of its first word, or 0.
    pub fn line(&self) -> u32 {
        self.tokens.first().map_or(0, |token| token.line)
    }

    /// The value of the comment `# key = value`; empty for a bare `# key`.
    pub fn comment(&self, key: &str) -> Option<&str> {
        self.comments.iter().find_map(|comment| {
            let rest = comment.strip_prefix('#')?.trim_start().strip_prefix(key)?.trim_start();
            if rest.is_empty() { Some("") } else { rest.strip_prefix('=').map(str::trim) }
        })
    }

    /// The value of one field for each word.
    pub fn values<'a>(&'a self, field: &'a Field) -> impl Iterator<Item = &'a str> + Clone {
        self.tokens.iter().map(move |token| token.get(field))
    }
}

/// A labelled stretch of [`Document::text`], in UTF-8 offsets.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Span {
    /// Its class.
    pub label: Text,
    /// The offset of its first byte.
    pub start: u32,
    /// The offset just past its last byte.
    pub end: u32,
}

impl Span {
    /// A span over `start..end`.
    pub fn new(label: impl Into<Text>, start: u32, end: u32) -> Self {
        Self { label: label.into(), start, end }
    }
}

/// Sentences that belong together.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Document {
    /// The raw text, where there is one.
    pub text: Option<String>,
    /// The sentences; none in raw text that is yet to be segmented.
    pub sentences: Vec<Sentence>,
    /// Spans over the text, which may overlap.
    pub spans: Vec<Span>,
    /// The name of the file that it was read from, for messages; may be empty.
    pub file: Text,
    /// In a column file, the cells of the `-DOCSTART-` row that opens it.
    pub marker: Vec<Text>,
    /// In JSONL, the other keys of its record, each with its value as JSON.
    pub metadata: Vec<(String, String)>,
}

impl Document {
    /// A document of sentences that are already split into words.
    pub fn new(sentences: Vec<Sentence>) -> Self {
        Self { sentences, ..Self::default() }
    }

    /// A document of raw text.
    pub fn from_text(text: impl Into<String>) -> Self {
        Self { text: Some(text.into()), ..Self::default() }
    }

    /// The words of all its sentences.
    pub fn tokens(&self) -> impl Iterator<Item = &Token> + Clone {
        self.sentences.iter().flat_map(|sentence| &sentence.tokens)
    }

    /// The words of all its sentences, to change.
    pub fn tokens_mut(&mut self) -> impl Iterator<Item = &mut Token> {
        self.sentences.iter_mut().flat_map(|sentence| &mut sentence.tokens)
    }
}
