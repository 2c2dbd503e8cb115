//! Works out a file's layout from its first rows.

use super::read::{is_break, is_metadata};
use super::{Column, DOCSTART, Layout, cells, separator_name};
use crate::error::fail;
use crate::formats::lines::numbered;
use crate::formats::{Format, Labels, ReadOptions};
use crate::limits::MAX_COLUMNS;
use crate::prelude::*;
use crate::text::{Field, Mark, Text, excerpt};
use crate::{Error, Result};
use alloc::collections::BTreeSet;

/// Rows that are looked at.
const SAMPLE_ROWS: usize = 1000;
/// Rows of title that may stand above a header.
const MAX_TITLE_ROWS: usize = 6;
const WORD_NAMES: &[&str] = &[
    "word",
    "words",
    "token",
    "tokens",
    "form",
    "text",
    "surface",
    "wort",
    "mot",
    "palabra",
    "単語",
    "表層形",
    "語",
];
const LABEL_NAMES: &[&str] = &[
    "tag",
    "tags",
    "label",
    "labels",
    "ner",
    "nertag",
    "nertags",
    "ne",
    "entity",
    "bio",
    "iob",
    "class",
    "gold",
    "predicted",
    "ラベル",
    "タグ",
];
const OTHER_NAMES: &[&str] = &["pos", "postag", "upos", "xpos", "chunk", "lemma", "col", "id", "品詞"];

struct Row {
    line: u32,
    cells: Vec<Text>,
    /// Whether a blank line or the like stands before it.
    after_break: bool,
}

/// The sample as one separator would split it.
struct Split {
    separator: u8,
    spreadsheet: bool,
    rows: Vec<Row>,
    width: usize,
    /// The share of the rows that are that wide.
    share: f32,
}

/// A layout, and how much the sample looks like a table at all.
pub(in crate::formats) struct Guess {
    pub(in crate::formats) layout: Result<Layout>,
    pub(in crate::formats) likely: bool,
}

pub(in crate::formats) fn detect(sample: &str, options: &ReadOptions) -> Guess {
    match best_split(sample, options) {
        Ok(split) => Guess { likely: split.is_table(options), layout: split.layout(sample, options) },
        Err(error) => Guess {
            layout: Err(error),
            likely: options.separator.is_some() || options.labels == Labels::Expected,
        },
    }
}

fn best_split(sample: &str, options: &ReadOptions) -> Result<Split> {
    let declared = sample.strip_prefix("sep=").and_then(|rest| rest.chars().next());
    let separators: &[u8] = match (options.separator.or(declared), options.format) {
        (Some(letter), _)
            if letter.is_ascii() && !letter.is_ascii_alphanumeric() && !"\"\n".contains(letter) =>
        {
            &[letter as u8]
        }
        (Some(letter), _) => {
            fail!(BadOption, "`{}` cannot separate cells; use an ASCII mark", letter.escape_default())
        }
        (_, Some(Format::Tsv)) => b"\t",
        (_, Some(Format::Csv)) => b";,\t|",
        _ => b"\t;,| ",
    };
    let splits: Vec<_> = separators.iter().map(|&separator| Split::new(sample, separator, options)).collect();
    let best = splits.iter().map(|split| split.share).fold(0.0, f32::max);
    // Tabs are rarely there by chance, so a few ragged rows do not count against them.
    let is_best = |split: &Split| split.share >= best || (split.separator == b'\t' && split.share >= 0.5);
    let mut winners = splits.into_iter().filter(is_best);
    let Some(first) = winners.next().filter(|split| split.share >= 0.34) else {
        return Ok(Split::single(sample, options.format == Some(Format::Csv)));
    };
    let Some(second) = winners.next().filter(|_| first.separator != b'\t') else { return Ok(first) };
    let has_mark = |cell: &str| cell.contains(char::from(first.separator));
    match (first.has_labels(), second.has_labels()) {
        (false, true) => Ok(second),
        (true, false) => Ok(first),
        _ if second.separator == b' ' && second.column(0).all(has_mark) => Ok(first),
        _ if second.separator == b' ' && first.separator != b';' => Ok(second),
        _ => fail!(
            AmbiguousInput,
            "both {0} and {1} split every row evenly; say which is meant with `--separator {0}` or `--separator {1}`",
            separator_name(first.separator),
            separator_name(second.separator)
        ),
    }
}

/// Whether these could be tags: chunk labels, or names in capitals, and not punctuation alone.
pub(in crate::formats) fn looks_like_labels<'a>(cells: impl Iterator<Item = &'a str> + Clone) -> bool {
    let share = |test: &dyn Fn(&str) -> bool| {
        cells.clone().filter(|cell| test(cell)).count() as f32 / cells.clone().count().max(1) as f32
    };
    let is_tag = |cell: &str| {
        is_chunk_label(cell)
            || !(cell.contains(char::is_lowercase)
                || cell.contains(' ')
                || cell.ends_with(['。', '？', '！']))
    };
    share(&is_tag) >= 0.75 && share(&|cell| cell.contains(char::is_alphabetic) || cell == "_") >= 0.4
}

fn is_chunk_label(cell: &str) -> bool {
    matches!(cell, "O" | "o" | "_" | "") || Mark::parse(cell).is_some()
}

/// A cell as it would be listed among the known names of columns.
fn name(cell: &str) -> String {
    cell.chars().filter(|letter| letter.is_alphabetic()).flat_map(char::to_lowercase).collect()
}

fn is_named(cell: &str, names: &[&str]) -> bool {
    names.contains(&name(cell).as_str())
}

fn filled(cells: &[Text]) -> usize {
    cells.iter().filter(|cell| !cell.is_empty()).count()
}

fn is_header(cells: &[Text], separator: u8) -> bool {
    let is_other = |cell: &Text| {
        is_named(cell, LABEL_NAMES) || is_named(cell, OTHER_NAMES) || name(cell).starts_with("sent")
    };
    // `word POS` may be a word and its tag, but then the tag is in capitals and the word is not.
    let may_be_data = matches!(cells, [word, tag] if word.starts_with(char::is_lowercase) && matches!(tag.as_str(), "POS" | "NE"));
    let others = cells.iter().filter(|cell| is_other(cell)).count();
    let may_be_prose = separator == b' ' && 2 * (others + 1) <= cells.len();
    cells.iter().any(|cell| is_named(cell, WORD_NAMES)) && others > 0 && !may_be_data && !may_be_prose
}

impl Split {
    fn new(sample: &str, separator: u8, options: &ReadOptions) -> Self {
        let is_quoted = |(_, line): (u32, &str)| line.split('\t').any(|cell| cell == "\"\"\"\"");
        let spreadsheet = match separator {
            b' ' => false,
            b'\t' => {
                let mut words = sample.lines().filter(|line| !is_break(line, separator));
                matches!(options.format, Some(Format::Tsv | Format::Csv))
                    || numbered(sample, 1).any(is_quoted)
                    || words.all(|line| line.starts_with('"') && !line.starts_with("\"\t"))
            }
            _ => true,
        };
        let mut split =
            Self { separator, spreadsheet, rows: rows(sample, separator, spreadsheet), width: 1, share: 0.0 };
        if separator == b'\t' && !spreadsheet && split.named_header().is_some() {
            (split.spreadsheet, split.rows) = (true, rows(sample, separator, true));
        }
        // A title says nothing of the width, and a header says all.
        let header = split.named_header();
        let rows = &split.rows[header.unwrap_or(0)..];
        let used = |row: &Row| row.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let mut widths: Vec<_> = rows.iter().take(if header.is_some() { 1 } else { 50 }).map(used).collect();
        widths.dedup();
        // The separator as a word, with no quotes, shows as two empty cells.
        let has_bare_mark = |row: &Row| row.cells.windows(2).any(|pair| filled(pair) == 0);
        let fits = |row: &Row, width| {
            cells::fits(&row.cells, width) || (row.cells.len() == width + 1 && has_bare_mark(row))
        };
        let fitting = |width| rows.iter().filter(|row| fits(row, width)).count();
        // The last of equals wins, so a tie goes to the earliest row.
        if let Some(width) =
            widths.into_iter().rev().filter(|&width| width > 1).max_by_key(|&width| fitting(width))
        {
            (split.width, split.share) = (width, fitting(width) as f32 / rows.len() as f32);
        }
        split
    }

    /// One word a line.
    fn single(sample: &str, spreadsheet: bool) -> Self {
        let separator = if spreadsheet { b',' } else { b'\t' };
        Self { separator, spreadsheet, rows: rows(sample, separator, spreadsheet), width: 1, share: 1.0 }
    }

    fn column(&self, index: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows
            .iter()
            .filter(|row| cells::fits(&row.cells, self.width))
            .map(move |row| row.cells[index].as_str())
    }

    fn named_header(&self) -> Option<usize> {
        let header = self
            .rows
            .iter()
            .take(MAX_TITLE_ROWS + 1)
            .position(|row| is_header(&row.cells, self.separator))?;
        let width = filled(&self.rows[header].cells);
        let is_title = |row: &Row| {
            filled(&row.cells) != width
                || (self.separator == b' '
                    && !row.cells.last().is_some_and(|cell| looks_like_labels([cell.as_str()].into_iter())))
        };
        self.rows[..header].iter().all(is_title).then_some(header)
    }

    fn has_labels(&self) -> bool {
        (1..self.width.min(12)).any(|index| looks_like_labels(self.column(index)))
            && looks_like_labels(self.column(self.width - 1))
    }

    fn is_table(&self, options: &ReadOptions) -> bool {
        let count = self.rows.len();
        let distinct = self.column(self.width - 1).collect::<BTreeSet<_>>().len();
        if self.width == 1 {
            let is_word = |row: &&Row| !row.cells[0].contains(' ');
            let weight = |letter: char| if letter >= '\u{3000}' { 4 } else { 1 };
            let length: usize = self.column(0).flat_map(str::chars).map(weight).sum();
            return count > 1
                && self.rows.iter().filter(is_word).count() * 10 >= count * 9
                && length <= 14 * count;
        }
        let words = self.column(0).map(|cell| cell.split(' ').count()).sum::<usize>();
        let has_prose = words > 2 * count
            || self.column(1).map(|cell| cell.split(' ').count()).sum::<usize>() > 3 * count;
        let is_regular = self.share >= 0.9
            && count >= 8
            && self.width <= 8
            && distinct * 2 <= count
            && self.column(self.width - 1).filter(|cell| cell.ends_with(['.', '?', '!'])).count() * 2 < count;
        let is_asked =
            options.separator.is_some() || options.word_column.is_some() || options.label_column.is_some();
        let is_single_line = count == 1
            && self.separator == b' '
            && !self.column(self.width - 1).all(|cell| cell.len() > 2 && is_chunk_label(cell));
        is_asked
            || self.named_header().is_some() && self.share >= 0.6 && !is_single_line
            || !has_prose
                && (options.labels == Labels::Expected
                    && (self.share >= 0.9 && count > 1 || self.has_labels())
                    || self.separator == b'\t' && filled(&self.rows[0].cells) > 1
                    || self.share >= 0.5 && self.has_labels() && !is_single_line
                    || is_regular)
    }

    fn header(&self, options: &ReadOptions) -> Result<Option<usize>> {
        let first = self.rows.iter().take(MAX_TITLE_ROWS + 1).position(|row| {
            cells::fits(&row.cells, self.width)
                && filled(&row.cells) + 1 >= self.width.max(2) + usize::from(self.width == 2)
        });
        match (options.header, self.named_header()) {
            (Some(false), _) => return Ok(None),
            (Some(true), named) => return Ok(named.or(first)),
            (None, Some(named)) => return Ok(Some(named)),
            (None, None) => {}
        }
        let Some(first) = first.filter(|_| self.width > 1) else { return Ok(None) };
        let last = self.rows[first].cells[self.width - 1].as_str();
        let below =
            self.rows[first + 1..].iter().filter_map(|row| row.cells.get(self.width - 1)).map(Text::as_str);
        if below.clone().count() < 3 || !last.contains(char::is_lowercase) || is_chunk_label(last) {
            return Ok(None);
        }
        if below.clone().all(is_chunk_label) {
            return Ok(Some(first));
        }
        if !below.clone().any(|cell| cell.contains(char::is_lowercase)) && looks_like_labels(below) {
            let message = format!(
                "`{}` is unlike the labels below it, so this row may be a header; say so with `--header yes` or `--header no`",
                excerpt(last)
            );
            return Err(Error::new(crate::ErrorCode::AmbiguousInput, message).at_line(self.rows[first].line));
        }
        Ok(None)
    }

    fn layout(mut self, sample: &str, options: &ReadOptions) -> Result<Layout> {
        if self.width > MAX_COLUMNS {
            fail!(Limit, "{} columns is past the limit of {MAX_COLUMNS}", self.width);
        }
        let mut layout = Layout::new(Format::Columns, Vec::new());
        (layout.separator, layout.spreadsheet) = (self.separator, self.spreadsheet);
        layout.preamble = u32::from(sample.starts_with("sep="));
        layout.eos = sample.lines().any(|line| line == "EOS");
        if let Some(header) = self.header(options)? {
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

    /// Decides what each column holds.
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

/// The rows that may hold words.
fn rows(sample: &str, separator: u8, spreadsheet: bool) -> Vec<Row> {
    let (mut rows, mut after_break) = (Vec::new(), true);
    for (line, text) in numbered(sample, 1).skip(usize::from(sample.starts_with("sep="))) {
        let is_comment = after_break
            && (is_metadata(text)
                || (text.starts_with("# ") && separator != b' ' && !text.contains(char::from(separator))));
        if is_break(text, separator) || text.contains(DOCSTART) {
            after_break = true;
        } else if !is_comment && rows.len() < SAMPLE_ROWS {
            let mut cells = Vec::new();
            cells::split(text, separator, spreadsheet, &mut cells);
            rows.push(Row { line, cells, after_break: core::mem::take(&mut after_break) });
        }
    }
    rows
}
