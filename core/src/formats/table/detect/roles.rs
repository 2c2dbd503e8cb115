//! Decides what each column holds.

use super::header::{LABEL_NAMES, WORD_NAMES, is_named, name};
use super::{Row, Split, cells};
use crate::Result;
use crate::error::fail;
use crate::formats::table::{Column, Layout};
use crate::formats::{Format, Labels, ReadOptions};
use crate::limits::MAX_COLUMNS;
use crate::prelude::*;
use crate::text::{Field, Text};
use alloc::collections::BTreeSet;

impl Split {
    pub(super) fn layout(mut self, sample: &str, options: &ReadOptions) -> Result<Layout> {
        if self.width > MAX_COLUMNS {
            fail!(Limit, "{} columns is past the limit of {MAX_COLUMNS}", self.width);
        }
        let mut layout = Layout::new(Format::Columns, Vec::new());
        (layout.separator, layout.spreadsheet) = (self.separator, self.spreadsheet);
        layout.preamble = u32::from(sample.starts_with("sep="));
        layout.eos = sample.lines().any(|line| line == "EOS");
        if let Some(header) = self.header(options)? {
            layout.header_is_guess = options.header.is_none() && self.named_header().is_none();
            let row = self.rows.drain(..=header).next_back().filter(|row| row.cells.len() >= self.width);
            if let Some(mut row) = row {
                row.cells.truncate(self.width);
                (layout.preamble, layout.header) = (row.line, row.cells);
            }
        }
        let width = self.width;
        self.rows.retain(|row| cells::fits(&row.cells, width) || row.after_break);
        for (flag, column) in [("word", options.word_column), ("label", options.label_column)] {
            if let Some(column) = column.filter(|column| !(1..=width).contains(column)) {
                fail!(BadOption, "`--{flag}-column {column}` names no column: they go from 1 to {width}");
            }
        }
        self.assign(&mut layout, options)?;
        Ok(layout)
    }

    fn assign(&self, layout: &mut Layout, options: &ReadOptions) -> Result<()> {
        let named = |names| layout.header.iter().rposition(|cell| is_named(cell, names));
        let given = options.word_column.map(|column| column - 1);
        let (word, label) = (
            given.or(named(WORD_NAMES)),
            options.label_column.map(|column| column - 1).or(named(LABEL_NAMES)),
        );
        let mut leading = Vec::new();
        while leading.len() < word.unwrap_or(self.width - 1) {
            let (index, sure) = (leading.len(), word.is_some());
            // With two columns left, these may be the word and its label.
            let may_be_word =
                !sure && index + 2 == self.width && (self.has_labels() || options.labels == Labels::Expected);
            leading.push(match self.first_number(index) {
                _ if self.column(index).all(str::is_empty) && self.column(index).next().is_some() => {
                    Some(Column::Blank)
                }
                _ if may_be_word => break,
                Some(first) if !leading.contains(&Some(Column::Number)) => {
                    layout.first_number = first;
                    Some(Column::Number)
                }
                _ if !leading.contains(&Some(Column::SentenceId))
                    && self.has_ids(index, layout.header.get(index)) =>
                {
                    layout.id_once = self.column(index).any(str::is_empty);
                    Some(Column::SentenceId)
                }
                _ if sure => None,
                _ => break,
            });
        }
        let word = leading.len();
        if options.word_column.is_none()
            && layout.header.is_empty()
            && self.has_chunks(word)
            && !self.has_chunks(self.width - 1)
        {
            fail!(
                AmbiguousInput,
                "column {0} seems to hold the labels, where the words are expected; if so, add `--word-column {1} --label-column {0}`, and otherwise `--word-column {0}`",
                word + 1,
                self.width
            );
        }
        if options.label_column == Some(word + 1) {
            fail!(BadOption, "column {} cannot hold both the words and the labels", word + 1);
        }
        leading.push(Some(Column::Field(Field::Form)));
        leading.resize(self.width, None);
        let label = label.filter(|&label| leading[label].is_none() || options.label_column.is_some());
        let label = label.or_else(|| leading.iter().rposition(Option::is_none).filter(|&last| last > word));
        if let Some(label) = label {
            leading[label] = Some(Column::Field(Field::Label));
        }
        let mut number = 0;
        let mut next = || {
            number += 1;
            Column::Field(Field::Column(number))
        };
        layout.columns = leading.into_iter().map(|column| column.unwrap_or_else(&mut next)).collect();
        if let (Some(label), Labels::AsColumn) = (label, options.labels) {
            layout.columns[label] = next();
        }
        Ok(())
    }

    /// The number that each sentence starts from, if this column counts its words.
    fn first_number(&self, index: usize) -> Option<usize> {
        let number = |row: &Row| row.cells.get(index)?.parse::<usize>().ok();
        let first = number(self.rows.first()?).filter(|&first| first <= 1)?;
        let step = |pair: &[Row]| match (number(&pair[0]), number(&pair[1])) {
            (_, Some(next)) if next == first => Some(0),
            (Some(previous), Some(next)) if previous.checked_add(1) == Some(next) && !pair[1].after_break => {
                Some(1)
            }
            _ => None,
        };
        let steps: usize = self.rows.windows(2).map(step).sum::<Option<usize>>()?;
        (steps * 2 >= self.rows.len()).then_some(first)
    }

    /// Whether this column names sentences: runs of one value that ends in a digit and does not come again.
    fn has_ids(&self, index: usize, heading: Option<&Text>) -> bool {
        let mut ids: Vec<_> = self.column(index).filter(|cell| !cell.is_empty()).collect();
        ids.dedup();
        let is_new = ids.iter().collect::<BTreeSet<_>>().len() == ids.len();
        let is_numbered = ids.iter().all(|id| id.ends_with(|letter: char| letter.is_ascii_digit()));
        let may_be_documents = self
            .rows
            .windows(2)
            .any(|pair| pair[1].after_break && pair[0].cells.get(index) == pair[1].cells.get(index));
        heading.is_some_and(|heading| name(heading).starts_with("sent") || heading.contains('文'))
            || (is_new
                && is_numbered
                && !ids.is_empty()
                && ids.len() * 2 <= self.rows.len()
                && (!may_be_documents || heading.is_none()))
    }
}
