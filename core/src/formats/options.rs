//! What a reader is told, and what it tells.

use super::Format;
use super::table::{Column, Layout};
use crate::Diagnostic;
use crate::prelude::*;
use crate::text::{Document, Text};
use alloc::sync::Arc;

/// What is expected of a column file's last column.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Labels {
    /// It holds the labels, if the file has columns at all.
    #[default]
    Optional,
    /// It holds the labels, so a file that may be either prose or columns is columns.
    Expected,
    /// It is one more of a token's columns. This leaves the label free for a prediction.
    AsColumn,
}

/// How to read a file. Whatever is not given is detected.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The file's name, for messages. Its extension settles what the content leaves open.
    pub file: Text,
    /// The format.
    pub format: Option<Format>,
    /// The encoding, by any name that a browser knows.
    pub encoding: Option<String>,
    /// What stands between cells. A space means any run of spaces and tabs.
    pub separator: Option<char>,
    /// Whether a column file has a header row.
    pub header: Option<bool>,
    /// The column of the words, counted from 1.
    pub word_column: Option<usize>,
    /// The column of the labels, counted from 1.
    pub label_column: Option<usize>,
    /// What is expected of the last column.
    pub labels: Labels,
    /// Leaves raw text for a model to segment. Otherwise it is split by rule, and its spans become IOB2 labels.
    pub raw: bool,
    /// For brat, the content of the `.ann` file.
    pub standoff: Option<Arc<[u8]>>,
    /// The bytes of memory that may be spent on what is read at once. A file that needs more is refused.
    pub memory: Option<u64>,
}

impl ReadOptions {
    /// The defaults, for a file of this name.
    pub fn named(file: &str) -> Self {
        Self { file: file.into(), ..Self::default() }
    }

    /// The file that holds the text. A brat pair goes by its `.ann` file, as most messages are about that.
    pub(super) fn text_file(&self) -> String {
        match self.file.strip_suffix(".ann").filter(|_| self.standoff.is_some()) {
            Some(stem) => format!("{stem}.txt"),
            None => self.file.to_string(),
        }
    }

    pub(super) fn extension(&self) -> String {
        let name = self.file.to_ascii_lowercase();
        name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension).into()
    }
}

/// How a file turned out to be written.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Detected {
    /// Its format.
    pub format: Format,
    /// The name of its encoding.
    pub encoding: &'static str,
    /// Whether it was compressed.
    pub gzip: bool,
    pub(super) layout: Option<Layout>,
}

impl Detected {
    /// What each column of a column file holds; nothing for other formats.
    pub fn columns(&self) -> &[Column] {
        self.layout.as_ref().map_or(&[], |layout| &layout.columns)
    }

    /// All of it as names and values, to show to a person.
    pub fn describe(&self) -> Vec<(&'static str, String)> {
        let mut facts = vec![("format", self.format.to_string()), ("encoding", self.encoding.into())];
        facts.extend(self.gzip.then(|| ("compression", "gzip".into())));
        facts.extend(self.layout.iter().flat_map(Layout::describe));
        facts
    }
}

/// What was read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    /// The documents, in order.
    pub documents: Vec<Document>,
    /// What was odd, but did not stop the reading.
    pub warnings: Vec<Diagnostic>,
    /// How the file was written.
    pub detected: Detected,
}
