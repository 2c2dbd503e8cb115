//! Decides what each column holds.

use super::header::{LABEL_NAMES, WORD_NAMES, is_named, names_sentences};
use super::{Row, Split, cells, looks_like_labels};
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
        let is_named_header = self.named_header().is_some();
        self.take_preamble(sample, &mut layout, options)?;
        let width = self.width;
        self.rows.retain(|row| cells::fits(&row.cells, width) || row.after_break);
        for (flag, column) in [("word", options.word_column), ("label", options.label_column)] {
            if let Some(column) = column.filter(|column| !(1..=width).contains(column)) {
                fail!(BadOption, "`--{flag}-column {column}` names no column: they go from 1 to {width}");
            }
        }
        self.assign(&mut layout, is_named_header, options)?;
        layout.doubts.extend(self.unread_trees(&layout));
        Ok(layout)
    }

    /// Moves the title and the header out of the rows.
    fn take_preamble(&mut self, sample: &str, layout: &mut Layout, options: &ReadOptions) -> Result<()> {
        let is_open = options.header.is_none() && self.named_header().is_none();
        if let Some(header) = self.header(options)? {
            layout.doubts.extend(is_open.then(|| self.rows[header].taken_for("header")));
            // `--header yes` also serves for a title with no header under it.
            let is_title = header > 0 && self.named_header().is_none() && self.is_data(header);
            if let Some(mut row) = self.rows.drain(..header + usize::from(!is_title)).next_back() {
                row.cells.truncate(if is_title { 0 } else { self.width });
                if is_title || row.cells.len() == self.width {
                    (layout.preamble, layout.header) = (row.line, row.cells);
                }
            }
        } else if let Some(title) = self.title(sample).filter(|_| is_open) {
            let first = &self.rows[0];
            layout.doubts.push(if title.is_likely {
                first.taken_for("title")
            } else {
                first.kept_in_doubt()
            });
            if title.is_likely {
                layout.preamble = self.rows[title.rows - 1].line;
                self.rows.drain(..title.rows);
            }
        }
        Ok(())
    }

    fn assign(&self, layout: &mut Layout, is_named_header: bool, options: &ReadOptions) -> Result<()> {
        let named = |names| layout.header.iter().rposition(|cell| is_named(cell, names));
        let given = options.word_column.map(|column| column - 1);
        let (word, label) = (
            // A title such as `Sample text` names no column.
            given
                .or(named(WORD_NAMES)
                    .filter(|&word| is_named_header || !looks_like_labels(self.column(word)))),
            options.label_column.map(|column| column - 1).or(named(LABEL_NAMES)),
        );
        let named_ids = (0..layout.header.len()).find(|&index| {
            names_sentences(&layout.header[index]) && self.runs(index).iter().all(|id| is_numbered(id))
        });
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
                    && self.has_ids(index, layout.header.get(index))
                    // A column of documents may stand before that of sentences.
                    && named_ids.is_none_or(|named| self.runs(named).len() <= self.runs(index).len()) =>
                {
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
        if let Some(ids) = named_ids.filter(|&ids| leading[ids].is_none() && Some(ids) != label)
            && !leading.contains(&Some(Column::SentenceId))
        {
            leading[ids] = Some(Column::SentenceId);
        }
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
        layout.id_once =
            layout.position(&Column::SentenceId).is_some_and(|ids| self.column(ids).any(str::is_empty));
        if let (Some(label), Labels::AsColumn) = (label, options.labels) {
            layout.columns[label] = next();
        }
        Ok(())
    }

    /// The number that each sentence starts from, if this column counts its words.
    fn first_number(&self, index: usize) -> Option<usize> {
        let number = |row: &Row| cells::number(row.cells.get(index)?);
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

    /// The value of each run of equal cells in a column.
    fn runs(&self, index: usize) -> Vec<&str> {
        let mut values: Vec<_> = self.column(index).filter(|cell| !cell.is_empty()).collect();
        values.dedup();
        values
    }

    /// The warning that this is a treebank which a spreadsheet saved, and that its trees are not read.
    fn unread_trees(&self, layout: &Layout) -> Option<String> {
        let in_place = (matches!(self.width, 8 | 10) && layout.columns[0] == Column::Number).then_some(6);
        let heads = layout.header.iter().position(|cell| is_named(cell, "head")).or(in_place)?;
        let numbers: Option<Vec<_>> = self.column(heads).map(cells::number).collect();
        numbers?.contains(&0).then(|| {
            format!(
                "column {} seems to hold heads, but is read as any other; for trees, save the file as CoNLL-U: ten \
                 columns with tabs between, no quotes and no header",
                heads + 1
            )
        })
    }

    /// Whether this column names sentences: runs of one value that ends in a digit and does not come again.
    fn has_ids(&self, index: usize, heading: Option<&Text>) -> bool {
        let ids = self.runs(index);
        let is_new = ids.iter().collect::<BTreeSet<_>>().len() == ids.len();
        let may_be_documents = self
            .rows
            .windows(2)
            .any(|pair| pair[1].after_break && pair[0].cells.get(index) == pair[1].cells.get(index));
        heading.is_some_and(|heading| names_sentences(heading))
            || (is_new
                && ids.iter().all(|id| is_numbered(id))
                && !ids.is_empty()
                && ids.len() * 2 <= self.rows.len()
                && (!may_be_documents || heading.is_none()))
    }
}

fn is_numbered(id: &str) -> bool {
    id.ends_with(|letter: char| letter.is_ascii_digit())
}
