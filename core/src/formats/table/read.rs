//! Rows to documents.

use super::quick::Quick;
use super::{Column, DOCSTART, Layout, cells};
use crate::Result;
use crate::formats::lines::{Builder, is_blank, is_newdoc, numbered};
use crate::formats::reader::Cut;
use crate::formats::report::{Report, count};
use crate::prelude::*;
use crate::text::{Document, Field, Text, Token};
use core::mem::take;

/// Whether a line is a comment whatever the columns are: `# key = value`, `# newdoc` or `# newpar`.
pub(super) fn is_metadata(line: &str) -> bool {
    let Some(rest) = line.strip_prefix("# ") else { return false };
    let is_key = |key: &str| key.starts_with(char::is_lowercase) && key.split(' ').count() <= 2;
    matches!(rest.trim_end(), "newdoc" | "newpar")
        || rest.split_once(" = ").is_some_and(|(key, _)| is_key(key))
}

/// Whether a line ends a sentence: it is blank, or `EOS`, or a spreadsheet's empty row.
pub(super) fn is_break(line: &str, separator: u8) -> bool {
    let line = line.strip_prefix("EOS").or(line.strip_prefix("\"EOS\"")).unwrap_or(line);
    let is_empty = |cell: &[u8]| matches!(cell.trim_ascii(), b"" | b"\"\"");
    is_blank(line) || (separator != b' ' && line.as_bytes().split(|&byte| byte == separator).all(is_empty))
}

impl Layout {
    pub(in crate::formats) fn cut(&self, previous: &str, line: &str, between_documents: bool) -> Cut {
        let (ended, ends) = (is_break(previous, self.separator), is_break(line, self.separator));
        let in_comments = previous.starts_with("# ");
        let opens = line.trim_start_matches(['\'', '"']).starts_with(DOCSTART) || (ended && is_newdoc(line));
        if between_documents {
            let after_marker = previous.contains(DOCSTART);
            return if opens && !in_comments && !after_marker { Cut::Before } else { Cut::Nowhere };
        }
        if ends || ended || in_comments {
            return if ends && !ended && !in_comments { Cut::After } else { Cut::Nowhere };
        }
        let Some(column) = self.position(&Column::SentenceId) else { return Cut::Nowhere };
        let id = |row| {
            let mut cells = Vec::new();
            cells::split(row, self.separator, self.spreadsheet, &mut cells);
            cells.get(column).cloned().unwrap_or_default()
        };
        if !id(line).is_empty() && id(line) != id(previous) { Cut::Before } else { Cut::Nowhere }
    }

    pub(in crate::formats) fn read(
        &self,
        text: &str,
        first_line: u32,
        report: &mut Report,
    ) -> Result<Vec<Document>> {
        let (mut builder, mut cells, mut id) = (Builder::default(), Vec::new(), Text::new());
        let (width, word) = (self.columns.len(), self.position(&Column::Field(Field::Form)).unwrap_or(0));
        let (ids, numbers) = (self.position(&Column::SentenceId), self.position(&Column::Number));
        if first_line == 1 {
            self.doubts.iter().for_each(|doubt| report.warn(0, doubt));
        }
        let quick = Quick::new(self).filter(|_| self.header.is_empty());
        let (mut start, mut next_line) = (0, first_line);
        loop {
            if let Some(quick) = quick.filter(|_| next_line > self.preamble) {
                start = quick.read(text, start, &mut next_line, &mut builder)?;
            }
            let Some((line, row)) = numbered(&text[start..], next_line).next() else { break };
            (start, next_line) = (text.len().min(start + row.len() + 1), line.saturating_add(1));
            if line <= self.preamble {
                continue;
            }
            if is_break(row, self.separator) {
                builder.end_sentence();
                continue;
            }
            if builder.tokens.is_empty() && self.is_comment(row, &mut cells) {
                builder.sentence.comments.push(row.into());
                continue;
            }
            cells::split(row, self.separator, self.spreadsheet, &mut cells);
            if cells.get(word).into_iter().chain(cells.first()).any(|cell| cell == DOCSTART) {
                builder.start_document(Document { marker: take(&mut cells), ..Document::default() });
                continue;
            }
            let sound = cells::fits(&cells, width) && !cells[word].is_empty();
            if !sound && !cells::mend(row, self.separator, width, word, &mut cells) {
                report.error(line, self.fault(&cells, line))?;
                continue;
            }
            // Files that were joined have the header again. In a list of words, `word` is one of them.
            if width > 1 && cells[..width] == self.header {
                builder.end_sentence();
                continue;
            }
            if numbers.is_some_and(|column| cells::number(&cells[column]) == Some(self.first_number)) {
                builder.end_sentence();
            }
            if let Some(cell) = ids.map(|column| &cells[column]).filter(|cell| !cell.is_empty()) {
                if *cell != id {
                    builder.end_sentence();
                    id = cell.clone();
                }
                if builder.tokens.is_empty() {
                    builder.sentence.comments.push(format!("# sent_id = {id}"));
                }
            }
            self.fill(builder.add(line)?, &mut cells);
        }
        Ok(builder.finish(report))
    }

    #[inline]
    fn fill(&self, token: &mut Token, cells: &mut [Text]) {
        for (column, cell) in self.columns.iter().zip(cells) {
            match column {
                Column::Field(Field::Label) if *cell == "_" => {}
                Column::Field(field) => token.set(field, take(cell)),
                _ => {}
            }
        }
    }

    /// `#` is also a word, so a line is a comment only above a sentence, and only if it cannot be a row.
    fn is_comment(&self, row: &str, cells: &mut Vec<Text>) -> bool {
        if !row.starts_with('#') {
            return false;
        }
        cells::split(row, self.separator, self.spreadsheet, cells);
        let may_be_word = self.columns[0] == Column::Field(Field::Form);
        let has_prose = row.starts_with("# ") && !is_blank(&row[1..]) && cells[0].len() + cells.len() > 2;
        match (may_be_word, cells::fits(cells, self.columns.len())) {
            (false, fits) => !fits || self.columns[0] == Column::Number || is_metadata(row),
            (true, fits) if self.separator == b' ' || cells.len() == 1 => {
                is_metadata(row) || (has_prose && !fits)
            }
            (true, _) => is_metadata(row),
        }
    }

    fn fault(&self, cells: &[Text], line: u32) -> String {
        let width = self.columns.len();
        if cells::fits(cells, width) {
            return "the word is empty".into();
        }
        let found = match cells.iter().rposition(|cell| !cell.is_empty()) {
            Some(last) if last >= width => last + 1,
            _ => cells.len(),
        };
        let title = if line == 1 { ". If this line is a title, add `--header yes`" } else { "" };
        let advice = match self.separator {
            _ if self.spreadsheet
                && cells.last().is_some_and(|cell| cell.len() > 1 && cell.starts_with('"')) =>
            {
                ". A quote is not closed, and a cell cannot hold a line break"
            }
            _ if found < width => "",
            b' ' => {
                ". If a word has a space inside, put tabs between the columns, or name another `--separator`"
            }
            b'\t' => "",
            _ => ". A cell with the separator inside needs double quotes",
        };
        format!(
            "{} where {width} {} expected{advice}{title}",
            count(found, "column"),
            if width == 1 { "was" } else { "were" }
        )
    }
}
