//! The reader's text, checked to be small enough to draw.

use crate::Result;
use crate::decode::chain::Label;
use crate::error::fail;
use crate::prelude::*;
use crate::text::{Sentence, excerpt, tokenize};
use core::ops::RangeInclusive;

const MAX_LETTERS: usize = 20;
const MAX_TAG_LETTERS: usize = 6;
const TAGS: RangeInclusive<usize> = 2..=5;
const TAGGED_SENTENCES: RangeInclusive<usize> = 1..=4;
const TAGGED_WORDS: RangeInclusive<usize> = 1..=8;
const VOCABULARY: RangeInclusive<usize> = 1..=10;

/// Refuses a count of `what` that a lesson cannot show.
pub(super) fn check_count(count: usize, allowed: RangeInclusive<usize>, what: &str) -> Result<()> {
    if count > *allowed.end() {
        fail!(
            Limit,
            "that is too long to draw: it has {count} {what}, and there is room for {}",
            allowed.end()
        );
    }
    if count < *allowed.start() {
        fail!(BadInput, "this lesson needs more {what}: at least {}, and there are {count}", allowed.start());
    }
    Ok(())
}

fn check_word(word: &str) -> Result<()> {
    if word.chars().count() > MAX_LETTERS {
        fail!(
            Limit,
            "the word `{}` is too long to draw; there is room for {MAX_LETTERS} letters",
            excerpt(word)
        );
    }
    Ok(())
}

pub(super) fn sentences(text: &str) -> Result<Vec<Sentence>> {
    let sentences = tokenize(text, false);
    sentences.iter().flat_map(|sentence| &sentence.tokens).try_for_each(|token| check_word(&token.form))?;
    Ok(sentences)
}

/// All of a text as one sentence.
pub(super) fn sentence(text: &str, words: RangeInclusive<usize>) -> Result<Sentence> {
    let tokens: Vec<_> = sentences(text)?.into_iter().flat_map(|sentence| sentence.tokens).collect();
    check_count(tokens.len(), words, "words")?;
    Ok(Sentence::new(tokens))
}

pub(super) fn forms(sentence: &Sentence) -> Vec<String> {
    sentence.tokens.iter().map(|token| token.form.to_string()).collect()
}

for_page! {
    /// Sentences with gold tags.
    pub struct TaggedText {
        /// The tags and the distinct words, in the order of their first use.
        pub(super) labels: Vec<String>,
        pub(super) vocabulary: Vec<String>,
        pub(super) sentences: Vec<TaggedSentence>,
    }

    pub(super) struct TaggedSentence {
        pub(super) words: Vec<String>,
        /// For each word, its place in the vocabulary.
        pub(super) types: Vec<usize>,
        pub(super) gold: Vec<Label>,
    }
}

fn number(names: &mut Vec<String>, name: &str) -> usize {
    names.iter().position(|known| known == name).unwrap_or_else(|| {
        names.push(name.into());
        names.len() - 1
    })
}

/// Reads `word/TAG word/TAG | word/TAG`, where a bar or a new line ends a sentence.
pub fn read_tagged(text: &str) -> Result<TaggedText> {
    let mut tagged = TaggedText { labels: Vec::new(), vocabulary: Vec::new(), sentences: Vec::new() };
    let lines: Vec<_> = text.split(['|', '\n']).filter(|line| !line.trim().is_empty()).collect();
    check_count(lines.len(), TAGGED_SENTENCES, "sentences")?;
    for line in lines {
        check_count(line.split_whitespace().count(), TAGGED_WORDS, "words in a sentence")?;
        let mut sentence = TaggedSentence { words: Vec::new(), types: Vec::new(), gold: Vec::new() };
        for item in line.split_whitespace() {
            let is_tag = |tag: &str| (1..=MAX_TAG_LETTERS).contains(&tag.chars().count());
            let Some((word, tag)) =
                item.rsplit_once('/').filter(|(word, tag)| !word.is_empty() && is_tag(tag))
            else {
                fail!(
                    BadInput,
                    "write `{}` as word/TAG, with a tag of up to {MAX_TAG_LETTERS} letters",
                    excerpt(item)
                )
            };
            check_word(word)?;
            sentence.words.push(word.into());
            sentence.types.push(number(&mut tagged.vocabulary, word));
            sentence.gold.push(number(&mut tagged.labels, tag) as Label);
        }
        tagged.sentences.push(sentence);
    }
    check_count(tagged.labels.len(), TAGS, "different tags")?;
    check_count(tagged.vocabulary.len(), VOCABULARY, "different words")?;
    Ok(tagged)
}
