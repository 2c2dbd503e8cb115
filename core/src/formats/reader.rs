//! Cuts a stream into blocks that can be read apart from each other.

use super::budget::Budget;
use super::lines::{is_blank, is_marked, is_newdoc};
use super::report::Report;
use super::source::{STEP, Source, check_size};
use super::{Detected, Format, ReadOptions, Reading, brat, conllu, crfsuite, detect, jsonl, raw};
use crate::limits::MAX_LINE_BYTES;
use crate::prelude::*;
use crate::text::Document;
use crate::{Diagnostic, Error, Result};
use alloc::sync::Arc;

/// A document longer than this is cut between sentences, even for a reader of whole documents.
const MAX_DOCUMENT_BYTES: usize = 1 << 22;

/// Reads a whole file. An empty one gives no documents.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading> {
    read_into(bytes, options, &mut Report::default())
}

pub(super) fn read_into(bytes: &[u8], options: &ReadOptions, report: &mut Report) -> Result<Reading> {
    let in_file = |error: Error| error.in_file(&options.file);
    check_size(bytes.len()).map_err(in_file)?;
    let mut reader = Reader { whole_file: true, ..Reader::new(options.clone())? };
    let (mut documents, mut budget) = (Vec::<Document>::new(), Budget::new(options));
    for piece in bytes.chunks(STEP).map(Some).chain([None]) {
        match piece {
            Some(piece) => reader.push(piece),
            None => reader.finish(),
        }
        while let Some(block) = reader.next_block()? {
            let runs_on = !block.detected().format.has_spans();
            for mut document in block.read_into(report, &mut budget)? {
                match documents.last_mut() {
                    Some(last) if runs_on && !is_marked(&document) => {
                        last.sentences.append(&mut document.sentences)
                    }
                    _ => documents.push(document),
                }
            }
        }
    }
    let detected = Detected { encoding: reader.source.encoding(), ..reader.settle()?.detected.clone() };
    Ok(Reading { documents, warnings: core::mem::take(&mut report.warnings), detected })
}

/// What was asked and what was found, which every block of a file shares.
struct Dialect {
    options: ReadOptions,
    detected: Detected,
}

/// Reads a file of any length in constant memory: [`push`](Self::push) bytes, and take
/// [`next_block`](Self::next_block) until it gives none; at the end, [`finish`](Self::finish) and take the rest.
pub struct Reader {
    options: ReadOptions,
    source: Source,
    dialect: Option<Arc<Dialect>>,
    /// Text that is in no block yet.
    text: String,
    /// The number of its first line.
    line: u32,
    /// How much of it is known to hold no place to cut, and how much of that is whole lines.
    seen: usize,
    seen_lines: usize,
    whole_documents: bool,
    whole_file: bool,
}

impl Reader {
    /// A reader at the start of a file.
    pub fn new(options: ReadOptions) -> Result<Self> {
        Ok(Self {
            source: Source::new(options.encoding.as_deref(), options.standoff.is_some())?,
            options,
            dialect: None,
            text: String::new(),
            line: 1,
            seen: 0,
            seen_lines: 0,
            whole_documents: false,
            whole_file: false,
        })
    }

    /// Cuts blocks only between documents, as long as those are under four megabytes.
    pub fn whole_documents(self, whole_documents: bool) -> Self {
        Self { whole_documents, ..self }
    }

    /// Takes the next bytes of the file.
    pub fn push(&mut self, bytes: &[u8]) {
        self.source.push(bytes);
    }

    /// Says that the file has ended.
    pub fn finish(&mut self) {
        self.source.finish();
    }

    /// The next run of whole sentences; `None` if more bytes are needed, or if the file is done.
    pub fn next_block(&mut self) -> Result<Option<Block>> {
        self.advance().map_err(|error| error.in_file(&self.options.text_file()))
    }

    fn advance(&mut self) -> Result<Option<Block>> {
        while self.source.pump(&mut self.text)? {
            let needs_sample = self.dialect.is_none() && self.options.format.is_none_or(Format::is_table);
            if !self.source.is_drained() && needs_sample && self.text.len() < STEP {
                continue;
            }
            if self.text.is_empty() {
                continue;
            }
            let dialect = self.settle()?;
            let end = if self.source.is_drained() { Some(self.text.len()) } else { self.find_cut(&dialect)? };
            if let Some(end) = end {
                let rest = self.text.split_off(end);
                let text = core::mem::replace(&mut self.text, rest);
                let first_line = self.line;
                let lines = memchr::memchr_iter(b'\n', text.as_bytes()).count();
                (self.line, self.seen, self.seen_lines) = (first_line.saturating_add(lines as u32), 0, 0);
                return Ok(Some(Block { text, first_line, dialect, warning: self.source.take_warning() }));
            }
        }
        Ok(None)
    }

    fn settle(&mut self) -> Result<Arc<Dialect>> {
        if let Some(dialect) = &self.dialect {
            return Ok(dialect.clone());
        }
        // The sample is the same however the bytes arrived.
        let sample = match self.text.as_bytes().get(..STEP).and_then(|start| memchr::memrchr(b'\n', start)) {
            Some(end) => &self.text[..=end],
            None => &self.text,
        };
        let (format, layout) = detect::format(sample, &self.options)?;
        let detected =
            Detected { format, encoding: self.source.encoding(), gzip: self.source.is_gzip(), layout };
        Ok(self.dialect.insert(Arc::new(Dialect { options: self.options.clone(), detected })).clone())
    }

    /// The last place in the text where a block may end.
    fn find_cut(&mut self, dialect: &Dialect) -> Result<Option<usize>> {
        let format = dialect.detected.format;
        if format == Format::Brat || (self.whole_file && format.is_plain()) {
            return Budget::new(&self.options).spend(self.text.len(), 0).map(|()| None);
        }
        let (seen, known) = (self.seen, self.seen_lines);
        self.seen = self.text.len();
        if let Some(last) = memchr::memrchr(b'\n', &self.text.as_bytes()[seen..]) {
            self.seen_lines = seen + last + 1;
            if matches!(format, Format::Jsonl | Format::Prodigy)
                || (format == Format::Lines && !self.whole_documents)
            {
                return Ok(Some(self.seen_lines));
            }
            let between_documents = self.whole_documents && self.text.len() < MAX_DOCUMENT_BYTES;
            let mut lines = self.text[..self.seen_lines].split_inclusive('\n').rev().peekable();
            let mut end = self.seen_lines;
            while let (Some(line), Some(previous), true) = (lines.next(), lines.peek(), end > known) {
                let start = end - line.len();
                match dialect.cut(
                    previous.trim_end_matches('\n'),
                    line.trim_end_matches('\n'),
                    between_documents,
                ) {
                    Cut::Before => return Ok(Some(start)),
                    Cut::After => return Ok(Some(end)),
                    Cut::Nowhere => end = start,
                }
            }
        }
        if format.is_plain()
            && self.text.len() >= MAX_DOCUMENT_BYTES
            && let Some(end) = raw::last_break(&self.text, seen)
        {
            return Ok(Some(end));
        }
        if self.text.len() > MAX_LINE_BYTES {
            let message =
                format!("a line or a sentence from here on is past the limit of {MAX_LINE_BYTES} bytes");
            return Err(Error::new(crate::ErrorCode::Limit, message).at_line(self.line));
        }
        Ok(None)
    }
}

/// Where, beside a line, a block may end.
pub(super) enum Cut {
    Before,
    After,
    Nowhere,
}

impl Dialect {
    fn cut(&self, previous: &str, line: &str, between_documents: bool) -> Cut {
        if let Some(layout) = &self.detected.layout {
            return layout.cut(previous, line, between_documents);
        }
        let is_treebank = self.detected.format.is_treebank();
        match () {
            () if between_documents && is_treebank && is_blank(previous) && is_newdoc(line) => Cut::Before,
            () if between_documents || (is_treebank && previous.starts_with('#')) => Cut::Nowhere,
            () if is_blank(line) && !is_blank(previous) => Cut::After,
            () => Cut::Nowhere,
        }
    }
}

/// Whole sentences of a file, not yet parsed. Blocks can be read in any order, and on any thread.
pub struct Block {
    text: String,
    first_line: u32,
    dialect: Arc<Dialect>,
    warning: Option<Diagnostic>,
}

impl Block {
    /// How its file is written.
    pub fn detected(&self) -> &Detected {
        &self.dialect.detected
    }

    /// Its documents. The first may be the rest of the last one in the block before.
    pub fn read(self) -> Result<Reading> {
        let (mut report, detected) = (Report::default(), self.detected().clone());
        let mut budget = Budget::new(&self.dialect.options);
        Ok(Reading {
            documents: self.read_into(&mut report, &mut budget)?,
            warnings: report.warnings,
            detected,
        })
    }

    fn read_into(self, report: &mut Report, budget: &mut Budget) -> Result<Vec<Document>> {
        let Dialect { options, detected } = &*self.dialect;
        let (text, line, earlier) = (self.text, self.first_line, report.warnings.len());
        let in_file = |error: Error| error.in_file(&options.file);
        budget.spend(text.len(), 0).map_err(in_file)?;
        if detected.format.is_plain() || detected.format == Format::Brat {
            budget.foresee(&text).map_err(in_file)?;
        }
        report.warnings.extend(self.warning);
        let mut documents = match (&detected.layout, detected.format) {
            (Some(layout), _) => layout.read(&text, line, report),
            (_, format @ (Format::Conllu | Format::Conllx)) => conllu::read(&text, line, format, report),
            (_, Format::Jsonl | Format::Prodigy) => jsonl::read(&text, line, options, *budget, report),
            (_, Format::Brat) => brat::read(text, options, report),
            (_, Format::Crfsuite) => crfsuite::read(&text, line, options, report),
            (_, format) => Ok(raw::read(text, line, format, options)),
        }
        .map_err(in_file)?;
        let sentences = documents.iter().flat_map(|document| &document.sentences);
        budget.spend(0, sentences.map(|sentence| sentence.tokens.len()).sum()).map_err(in_file)?;
        documents.iter_mut().for_each(|document| document.file = options.file.clone());
        let fresh = report.warnings.split_off(earlier);
        report.warnings.extend(fresh.into_iter().map(|warning| warning.in_file(&options.file)));
        Ok(documents)
    }
}
