//! Column files, CSV and TSV: one reader and one writer, steered by a layout.

mod cells;
mod detect;
mod quick;
mod read;
mod write;

pub(super) use detect::{detect, looks_like_labels};

use super::Format;
use crate::prelude::*;
use crate::text::{Field, Text};
use core::{fmt, str::FromStr};

/// The first cell of a row that opens a document.
const DOCSTART: &str = "-DOCSTART-";

/// What a column of a column file holds.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// A field of the word.
    Field(Field),
    /// `head`: the number of the word's head.
    Head,
    /// `id`: the word's number in its sentence.
    Number,
    /// `sent_id`: the sentence's name. A new one starts a new sentence.
    SentenceId,
    /// Nothing, as in the margin of a spreadsheet.
    Blank,
}

impl Column {
    /// The field that it holds, if it holds one.
    pub fn field(&self) -> Option<&Field> {
        match self {
            Self::Field(field) => Some(field),
            _ => None,
        }
    }
}

impl FromStr for Column {
    type Err = crate::Error;

    fn from_str(name: &str) -> crate::Result<Self> {
        Ok(match name {
            "head" => Self::Head,
            "id" => Self::Number,
            "sent_id" => Self::SentenceId,
            _ => Self::Field(name.parse()?),
        })
    }
}

impl fmt::Display for Column {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Field(field) => return field.fmt(f),
            Self::Head => "head",
            Self::Number => "id",
            Self::SentenceId => "sent_id",
            Self::Blank => "(empty)",
        })
    }
}

/// Everything about how one file sets out its rows, so that it can be read, and written the same way.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Layout {
    /// A space stands for any run of spaces and tabs.
    pub(super) separator: u8,
    /// Whether cells are quoted, and guarded against running as formulas.
    pub(super) spreadsheet: bool,
    pub(super) columns: Vec<Column>,
    /// The names in the header row, if there is one.
    pub(super) header: Vec<Text>,
    /// Warnings of what may have been misjudged.
    doubts: Vec<String>,
    /// The lines before the first word: the title and the header.
    preamble: u32,
    /// The number of each sentence's first word.
    first_number: usize,
    /// Whether a sentence's id stands in its first row alone.
    id_once: bool,
    /// Whether sentences end in `EOS`.
    eos: bool,
}

impl Layout {
    /// The usual layout of a format.
    pub(super) fn new(format: Format, columns: Vec<Column>) -> Self {
        let spreadsheet = format != Format::Columns;
        let header = columns.iter().filter(|_| spreadsheet).map(|column| column.to_string().into()).collect();
        let separator = if format == Format::Csv { b',' } else { b'\t' };
        Self {
            separator,
            spreadsheet,
            columns,
            header,
            doubts: Vec::new(),
            preamble: 0,
            first_number: 1,
            id_once: false,
            eos: false,
        }
    }

    /// This layout's columns in another format.
    pub(super) fn converted(&self, format: Format) -> Self {
        let mut usual = Self::new(format, self.columns.clone());
        if usual.spreadsheet && !self.header.is_empty() {
            usual.header = self.header.clone();
        }
        Self { first_number: self.first_number, id_once: self.id_once, ..usual }
    }

    pub(super) fn append(&mut self, column: Column) {
        if !self.header.is_empty() {
            let name =
                if column == Column::Field(Field::Label) { "predicted".into() } else { column.to_string() };
            self.header.push(name.into());
        }
        self.columns.push(column);
    }

    pub(super) fn format(&self) -> Format {
        match (self.spreadsheet, self.separator) {
            (false, _) => Format::Columns,
            (true, b'\t') => Format::Tsv,
            (true, _) => Format::Csv,
        }
    }

    pub(super) fn describe(&self) -> Vec<(&'static str, String)> {
        let columns: Vec<_> = self.columns.iter().map(Column::to_string).collect();
        let mut facts = vec![("separator", separator_name(self.separator)), ("columns", columns.join(", "))];
        facts.extend((!self.header.is_empty()).then(|| ("header", self.header.join(", "))));
        facts.extend(self.eos.then(|| ("sentence end", "EOS".into())));
        facts
    }

    fn position(&self, column: &Column) -> Option<usize> {
        self.columns.iter().position(|other| other == column)
    }
}

fn separator_name(separator: u8) -> String {
    match separator {
        b'\t' => "tab".into(),
        b' ' => "space".into(),
        b',' => "comma".into(),
        b';' => "semicolon".into(),
        other => char::from(other).into(),
    }
}
