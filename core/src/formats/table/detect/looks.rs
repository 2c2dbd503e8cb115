//! Tells a table from prose, and labels from words.

use super::{Row, Split, filled};
use crate::formats::{Labels, ReadOptions};
use crate::text::Mark;
use alloc::collections::BTreeSet;

/// Whether these could be tags: chunk labels, or names in capitals, and not punctuation alone.
pub(in crate::formats) fn looks_like_labels<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let share = |test: &dyn Fn(&str) -> bool| {
        cells.clone().filter(|cell| test(cell)).count() as f32 / cells.clone().count().max(1) as f32
    };
    // In a script with no capitals, a tag looks like any word.
    let is_capital = |letter: char| letter.is_uppercase() || !(letter.is_alphabetic() || letter == ' ');
    let is_tag = |cell: &str| is_chunk_label(cell) || (cell.chars().all(is_capital) && !ends_sentence(cell));
    share(&is_tag) >= 0.75 && share(&|cell| cell.contains(char::is_alphabetic) || cell == "_") >= 0.4
}

/// A word with its full stop, as only prose has it.
fn ends_sentence(cell: &str) -> bool {
    cell.ends_with(['.', '?', '!', '。', '？', '！']) && cell.starts_with(char::is_alphabetic)
}

pub(super) fn is_chunk_label(cell: &str) -> bool {
    matches!(cell, "O" | "o" | "_" | "") || Mark::parse(cell).is_some()
}

impl Split {
    pub(super) fn has_labels(&self) -> bool {
        (1..self.width.min(12)).any(|index| looks_like_labels(self.column(index)))
            && looks_like_labels(self.column(self.width - 1))
    }

    pub(super) fn has_chunks(&self, index: usize) -> bool {
        self.column(index).all(is_chunk_label)
            && self.column(index).any(|cell| cell.len() > 2)
            && self.column(index).count() > 1
    }

    pub(super) fn is_table(&self, options: &ReadOptions) -> bool {
        if self.width == 1 {
            return self.is_word_list();
        }
        let count = self.rows.len();
        let is_one_sentence = count == 1
            && self.separator == b' '
            && !self.column(self.width - 1).all(|cell| cell.len() > 2 && is_chunk_label(cell));
        if self.named_header().is_some() && self.share >= 0.6 && !is_one_sentence {
            return true;
        }
        let words = |index| self.column(index).map(|cell| cell.split(' ').count()).sum::<usize>();
        let has_prose = words(0) > 2 * count || words(1) > 3 * count;
        let is_expected =
            options.labels == Labels::Expected && (self.has_labels() || (self.share >= 0.9 && count > 1));
        let has_tabs = self.separator == b'\t' && filled(&self.rows[0].cells) > 1;
        let is_labelled = self.share >= 0.5 && (self.has_labels() || self.has_chunks(0)) && !is_one_sentence;
        !has_prose && (is_expected || has_tabs || is_labelled || self.is_regular())
    }

    /// One short word a line. A letter of Japanese says as much as four of English.
    fn is_word_list(&self) -> bool {
        let count = self.rows.len();
        let is_word = |row: &&Row| !row.cells[0].contains(' ');
        let weight = |letter: char| if letter >= '\u{3000}' { 4 } else { 1 };
        let length: usize = self.column(0).flat_map(str::chars).map(weight).sum();
        let stops = self.column(0).filter(|cell| ends_sentence(cell)).count();
        count > 1
            && stops * 2 < count
            && self.rows.iter().filter(is_word).count() * 10 >= count * 9
            && length <= 14 * count
    }

    /// Runs of even rows whose last cells repeat, as labels of any spelling do.
    fn is_regular(&self) -> bool {
        let (count, last) = (self.rows.len(), self.column(self.width - 1));
        let distinct = last.clone().collect::<BTreeSet<_>>().len();
        let stops = last.filter(|cell| cell.ends_with(['.', '?', '!'])).count();
        let runs = self.rows.iter().filter(|row| row.after_break).count();
        let has_runs = self.separator != b' ' || (2..=count / 2).contains(&runs);
        has_runs
            && self.share >= 0.9
            && count >= 8
            && self.width <= 8
            && distinct * 2 <= count
            && stops * 2 < count
    }
}
