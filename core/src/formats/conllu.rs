//! CoNLL-U, without loss, and CoNLL-X.

use super::Format;
use super::lines::{Builder, is_blank, numbered, push_cell, push_number};
use super::report::{Report, count};
use crate::Result;
use crate::prelude::*;
use crate::text::{Document, EmptyNode, Multiword, Sentence, Text, Token, excerpt};

const WIDTH: usize = 10;

enum Id {
    Word(u32),
    Range(u32, u32),
    Empty(u32),
}

fn number(text: &str) -> Option<u32> {
    text.parse().ok().filter(|_| !text.starts_with('+'))
}

fn id(cell: &str) -> Option<Id> {
    if let Some(word) = number(cell) {
        return Some(Id::Word(word));
    }
    if let Some((first, last)) = cell.split_once('-') {
        return Some(Id::Range(number(first)?, number(last)?));
    }
    let (after, index) = cell.split_once('.')?;
    number(index).and(number(after)).map(Id::Empty)
}

/// The cells of a row, and how many there are. Text copied from a web page has spaces for tabs.
fn split(line: &str) -> ([&str; WIDTH], usize) {
    let (mut cells, mut found) = ([""; WIDTH], 0);
    let mut add = |cell| {
        if let Some(slot) = cells.get_mut(found) {
            *slot = cell;
        }
        found += 1;
    };
    let line = line.trim_ascii();
    let mut start = 0;
    for (end, _) in line.bytes().enumerate().filter(|&(_, byte)| byte == b'\t') {
        add(&line[start..end]);
        start = end + 1;
    }
    if start == 0 {
        line.split_ascii_whitespace().for_each(add)
    } else {
        add(&line[start..])
    }
    (cells, found)
}

/// Which of the two formats these rows are in, if either.
pub(super) fn detect<'a>(rows: impl Iterator<Item = &'a str>) -> Option<Format> {
    let (mut all, mut fitting, mut only_x) = (0, 0, 0);
    for (cells, found) in rows.filter(|row| !row.starts_with('#')).map(split) {
        all += 1;
        if matches!(found, 8 | WIDTH)
            && id(cells[0]).is_some()
            && (cells[6] == "_" || number(cells[6]).is_some())
        {
            fitting += 1;
            only_x += usize::from(found == 8 || number(cells[8]).is_some());
        }
    }
    (fitting > 0 && fitting * 2 >= all).then_some(if only_x * 2 > fitting {
        Format::Conllx
    } else {
        Format::Conllu
    })
}

pub(super) fn read(
    text: &str,
    first_line: u32,
    format: Format,
    report: &mut Report,
) -> Result<Vec<Document>> {
    let mut rows = Rows { builder: Builder::default(), format, report, broken: false };
    for (line, row) in numbered(text, first_line) {
        if is_blank(row) {
            rows.end_sentence()?;
        } else if row.starts_with('#') {
            rows.builder.sentence.comments.push(row.into());
        } else if let Some(fault) = rows.add(line, row)? {
            rows.broken = true;
            rows.report.error(line, fault)?;
        }
    }
    rows.end_sentence()?;
    Ok(rows.builder.finish(report))
}

struct Rows<'a> {
    builder: Builder,
    format: Format,
    report: &'a mut Report,
    /// A row of this sentence could not be read, so its numbers prove nothing.
    broken: bool,
}

impl Rows<'_> {
    /// Gives the row's fault, if it has one.
    fn add(&mut self, line: u32, row: &str) -> Result<Option<String>> {
        let (mut cells, found) = split(row);
        if found != WIDTH && (self.format, found) != (Format::Conllx, 8) {
            return Ok(Some(format!("{} where {WIDTH} were expected", count(found, "column"))));
        }
        if self.format == Format::Conllx {
            // The projective head and its relation can be worked out from the tree.
            cells[8..].fill("_");
        }
        let Some(id) = id(cells[0]) else {
            return Ok(Some(format!(
                "`{}` is not a word's number, a range or an empty node",
                excerpt(cells[0])
            )));
        };
        let head = number(cells[6]);
        if head.is_none() && !matches!(cells[6], "_" | "") {
            return Ok(Some(format!("the head `{}` is not a number", excerpt(cells[6]))));
        }
        if cells[1].is_empty() {
            return Ok(Some("the word is empty".into()));
        }
        if matches!(id, Id::Word(1) | Id::Range(1, _)) && self.builder.tokens.len() > 1 && !self.broken {
            self.report.warn(line, "a new sentence starts with no blank line before it");
            self.end_sentence()?;
        }
        let field = |index: usize| if cells[index] == "_" { Text::new() } else { cells[index].into() };
        let token = Token {
            form: cells[1].into(),
            lemma: field(2),
            upos: field(3),
            xpos: field(4),
            feats: field(5),
            head,
            deprel: field(7),
            deps: field(8),
            misc: field(9),
            line,
            ..Token::default()
        };
        let (words, sentence) = (self.builder.tokens.len() as u32, &mut self.builder.sentence);
        let covered = sentence.multiwords.last().map_or(0, |multiword| multiword.last);
        match id {
            Id::Word(word) if word == words + 1 => *self.builder.add(line)? = token,
            Id::Range(first, last) if first == words + 1 && first <= last && covered < first => {
                sentence.multiwords.push(Multiword { first, last, token });
            }
            Id::Empty(after) if after == words => sentence.empty_nodes.push(EmptyNode { after, token }),
            _ if self.broken => {}
            _ => {
                return Ok(Some(format!(
                    "the number `{}` is out of order: word {} comes next",
                    cells[0],
                    words + 1
                )));
            }
        }
        Ok(None)
    }

    fn end_sentence(&mut self) -> Result<()> {
        let Builder { tokens, sentence, .. } = &mut self.builder;
        let words = tokens.len() as u32;
        let heads = tokens.iter().filter_map(|token| Some((token.line, "head", token.head?)));
        let ranges = sentence.multiwords.iter().map(|range| (range.token.line, "range up to", range.last));
        let stray = heads.chain(ranges).find(|&(.., word)| word > words);
        if let (Some((line, what, word)), false) = (stray, self.broken) {
            let length = count(words as usize, "word");
            self.report
                .error(line, format!("the {what} {word} is past the end of a sentence of {length}"))?;
        }
        if core::mem::take(&mut self.broken) || stray.is_some() {
            tokens.clear();
            *sentence = Sentence::default();
        } else if let (Some(node), 0) = (sentence.empty_nodes.first(), words) {
            self.report.error(node.token.line, "the sentence has an empty node and no words")?;
            sentence.empty_nodes.clear();
        }
        self.builder.end_sentence();
        Ok(())
    }
}

/// Writes a sentence's rows and the blank line after them.
pub(super) fn write_rows(sentence: &Sentence, out: &mut String) {
    let mut multiwords = sentence.multiwords.iter().peekable();
    let mut empty_nodes = sentence.empty_nodes.iter().peekable();
    for before in 0..=sentence.tokens.len() {
        let mut index = 0;
        while let Some(node) = empty_nodes.next_if(|node| node.after as usize <= before) {
            index += 1;
            write_row(before, Some(('.', index)), &node.token, out);
        }
        if let Some(range) = multiwords.next_if(|range| range.first as usize == before + 1) {
            write_row(before + 1, Some(('-', range.last as usize)), &range.token, out);
        }
        if let Some(token) = sentence.tokens.get(before) {
            write_row(before + 1, None, token, out);
        }
    }
    out.push('\n');
}

fn write_row(number: usize, suffix: Option<(char, usize)>, token: &Token, out: &mut String) {
    let cells = |cells: &[&Text], out: &mut String| {
        for cell in cells {
            out.push('\t');
            push_cell(out, cell);
        }
    };
    push_number(out, number);
    if let Some((joint, number)) = suffix {
        out.push(joint);
        push_number(out, number);
    }
    cells(&[&token.form, &token.lemma, &token.upos, &token.xpos, &token.feats], out);
    out.push('\t');
    match token.head {
        Some(head) => push_number(out, head as usize),
        None => out.push('_'),
    }
    cells(&[&token.deprel, &token.deps, &token.misc], out);
    out.push('\n');
}

pub(super) fn write_comments(sentence: &Sentence, out: &mut String) {
    for comment in &sentence.comments {
        out.push_str(if comment.starts_with('#') { "" } else { "# " });
        out.extend(comment.chars().map(|letter| if matches!(letter, '\n' | '\r') { ' ' } else { letter }));
        out.push('\n');
    }
}

/// Writes the comments that UD requires and the sentence lacks. `text` is its document's, if that has one.
pub(super) fn write_missing_comments(
    sentence: &Sentence,
    number: usize,
    text: Option<&str>,
    out: &mut String,
) {
    if sentence.comment("sent_id").is_none() {
        out.push_str("# sent_id = ");
        push_number(out, number);
        out.push('\n');
    }
    if sentence.comment("text").is_none() {
        out.push_str("# text = ");
        match text.and_then(|text| text.get(sentence.extent())).filter(|text| !text.is_empty()) {
            Some(text) => push_cell(out, text),
            None => push_cell(out, &sentence.surface().0),
        }
        out.push('\n');
    }
}
