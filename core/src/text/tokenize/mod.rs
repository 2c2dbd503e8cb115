//! Raw text to sentences and words, by rule. A learnt segmenter replaces the decisions and keeps the frame.
//!
//! Text falls into blocks, which no sentence crosses; a block into runs with no space in them; and a run
//! into pieces, which no word splits. Every step looks a bounded way ahead, so time is linear.

pub(crate) mod blocks;
pub(crate) mod english;
pub(crate) mod pieces;
pub(crate) mod sentences;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod words;

use super::{Multiword, Sentence, Text, Token};
use crate::prelude::*;
use core::ops::Range;
use pieces::Piece;
use words::Gap;

/// Splits text into sentences, and those into words as Universal Dependencies does for English.
///
/// Each word has its offsets in `text`, which must be under 4 GB. With `lines`, each line is one sentence.
/// Scripts without spaces are cut where the script changes, and at each Chinese character.
///
/// ```
/// let sentences = kakari_core::text::tokenize("Dr. Lee can't come. Why not?", false);
/// let words: Vec<_> = sentences[0].tokens.iter().map(|token| token.form.as_str()).collect();
/// assert_eq!(words, ["Dr.", "Lee", "ca", "n't", "come", "."]);
/// assert_eq!(sentences.len(), 2);
/// ```
pub fn tokenize(text: &str, lines: bool) -> Vec<Sentence> {
    tokenize_at(text, lines, &[])
}

/// As [`tokenize`], but no word crosses one of the sorted offsets in `cuts`, such as the edges of spans.
pub(crate) fn tokenize_at(text: &str, lines: bool, cuts: &[u32]) -> Vec<Sentence> {
    segment(text, lines, &mut Rules { cuts, pieces: Vec::new(), gaps: Vec::new() })
}

/// A word on its way to being a token.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Word {
    pub(crate) form: Text,
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// Whether it is in one multiword token with the word before.
    pub(crate) fused: bool,
}

impl Word {
    pub(crate) fn new(text: &str, place: Range<usize>, fused: bool) -> Self {
        Self { start: place.start as u32, end: place.end as u32, form: text[place].into(), fused }
    }

    pub(crate) fn first(&self) -> char {
        self.form.chars().next().unwrap_or(' ')
    }

    pub(crate) fn touches(&self, next: &Self) -> bool {
        self.end >= next.start
    }
}

/// The two decisions of segmentation.
pub(crate) trait Cutter {
    /// Appends the words of one run of `block`.
    fn cut(&mut self, block: &str, run: Range<usize>, words: &mut Vec<Word>);
    /// Whether a sentence that starts at `words[0]` ends just before `words[next]`.
    fn ends_sentence(&mut self, words: &[Word], next: usize) -> bool;
}

pub(crate) fn segment(text: &str, lines: bool, cutter: &mut impl Cutter) -> Vec<Sentence> {
    let (mut sentences, mut words, mut lengths) = (Vec::<Sentence>::new(), Vec::new(), Vec::new());
    let mut previous_end = 0;
    for block in blocks::blocks(text, lines) {
        for run in blocks::runs(text, block.clone()) {
            cutter.cut(&text[..block.end], run, &mut words);
        }
        measure_sentences(&words, lines, cutter, &mut lengths);
        let (first, mut rest) = (sentences.len(), words.drain(..));
        for (length, touches_next) in lengths.drain(..) {
            sentences.push(assemble(text, rest.by_ref().take(length), touches_next));
        }
        if first > 0 && blocks::has_blank_line(&text[previous_end..block.start]) {
            sentences[first].comments.push("# newpar".into());
        }
        previous_end = block.end;
    }
    sentences
}

/// Appends each sentence's length, and whether the next one follows it with no space.
fn measure_sentences(
    mut words: &[Word],
    whole: bool,
    cutter: &mut impl Cutter,
    lengths: &mut Vec<(usize, bool)>,
) {
    let mut next = 1;
    while !whole && next < words.len() {
        let notes = sentences::footnotes(words, next);
        if notes > 0 || (!words[next].fused && cutter.ends_sentence(words, next)) {
            let (sentence, rest) = words.split_at(next + notes);
            let Some(first) = rest.first() else { break };
            lengths.push((sentence.len(), sentence[sentence.len() - 1].touches(first)));
            (words, next) = (rest, 0);
        }
        next += 1;
    }
    lengths.push((words.len(), false));
}

fn assemble(text: &str, words: impl ExactSizeIterator<Item = Word>, touches_next: bool) -> Sentence {
    let mut sentence = Sentence::new(Vec::with_capacity(words.len()));
    let mut first = 0;
    for Word { form, start, end, fused } in words {
        if let Some(last) = sentence.tokens.last().filter(|_| !fused) {
            let touches = last.end == start;
            close_token(text, &mut sentence, first, touches);
            first = sentence.tokens.len();
        }
        sentence.tokens.push(Token { form, start, end, ..Token::default() });
    }
    close_token(text, &mut sentence, first, touches_next);
    sentence
}

/// Makes the words from `first` on into one written token.
fn close_token(text: &str, sentence: &mut Sentence, first: usize, touches_next: bool) {
    const NO_SPACE: Text = Text::inline("SpaceAfter=No");
    match &mut sentence.tokens[first..] {
        [word] if touches_next => word.misc = NO_SPACE,
        [Token { start, .. }, .., Token { end, .. }] => {
            let misc = if touches_next { NO_SPACE } else { Text::new() };
            let form = &text[*start as usize..*end as usize];
            let token = Token { start: *start, end: *end, misc, ..Token::new(form) };
            sentence.multiwords.push(Multiword::new(first as u32 + 1, sentence.tokens.len() as u32, token));
        }
        _ => {}
    }
}

/// Appends the words that a gap after each piece makes.
pub(crate) fn join_pieces(text: &str, pieces: &[Piece], gaps: &[Gap], words: &mut Vec<Word>) {
    let (mut start, mut fused) = (pieces[0].start, false);
    for (piece, &gap) in pieces.iter().zip(gaps).filter(|(_, gap)| **gap != Gap::None) {
        words.push(Word::new(text, start..piece.end, fused));
        (start, fused) = (piece.end, gap == Gap::Fused);
    }
}

struct Rules<'a> {
    cuts: &'a [u32],
    pieces: Vec<Piece>,
    gaps: Vec<Gap>,
}

impl Cutter for Rules<'_> {
    fn cut(&mut self, block: &str, run: Range<usize>, words: &mut Vec<Word>) {
        let mut start = run.start;
        while start < run.end {
            self.cuts = &self.cuts[self.cuts.iter().take_while(|&&cut| cut as usize <= start).count()..];
            let mut cuts = self.cuts.iter().map(|&cut| cut as usize).take_while(|&cut| cut < run.end);
            let end = cuts.find(|&cut| block.is_char_boundary(cut)).unwrap_or(run.end);
            pieces::split(block, start..end, &mut self.pieces);
            words::gaps(block, &self.pieces, &mut self.gaps);
            join_pieces(block, &self.pieces, &self.gaps, words);
            start = end;
        }
    }

    fn ends_sentence(&mut self, words: &[Word], next: usize) -> bool {
        sentences::ends(words, next)
    }
}
