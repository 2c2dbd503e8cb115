//! A treebank as each stage of a pipeline will meet it.

use crate::Result;
use crate::model::{Layer, Model, Request};
use crate::prelude::*;
use crate::text::{Document, Sentence, Token, outside_is_implied};

/// Neighbouring sentences share rare words, so they go into a fold together.
const SENTENCES_A_BATCH: usize = 25;

pub(super) struct Corpus {
    gold: Vec<Document>,
    /// The same words with only what the stages so far have said of them.
    seen: Vec<Document>,
}

/// One of `count` parts of a corpus.
#[derive(Clone, Copy)]
pub(super) struct Fold {
    pub(super) number: usize,
    pub(super) count: usize,
}

impl Corpus {
    pub(super) fn new(gold: Vec<Document>) -> Self {
        let word = |token: &Token| Token { line: token.line, ..Token::new(token.form.clone()) };
        let sentence = |sentence: &Sentence| Sentence::new(sentence.tokens.iter().map(word).collect());
        let document = |document: &Document| Document {
            file: document.file.clone(),
            ..Document::new(document.sentences.iter().map(sentence).collect())
        };
        Self { seen: gold.iter().map(document).collect(), gold }
    }

    pub(super) fn sentence_count(&self) -> usize {
        self.gold.iter().map(|document| document.sentences.len()).sum()
    }

    /// Data for one layer: its true values beside the predicted ones of earlier layers, and nothing else.
    pub(super) fn with_gold(&self, layer: &Layer) -> Vec<Document> {
        let mut documents = if *layer == Layer::Words { self.gold.clone() } else { self.seen.clone() };
        let outside = matches!(layer, Layer::Field(field) if outside_is_implied(&self.gold, field));
        let golds = self.gold.iter().flat_map(Document::tokens);
        for (token, gold) in documents.iter_mut().flat_map(Document::tokens_mut).zip(golds) {
            match layer {
                Layer::Words => break,
                Layer::Tree => (token.head, token.deprel) = (gold.head, gold.deprel.clone()),
                Layer::Field(field) if outside && gold.get(field).is_empty() => token.set(field, "O".into()),
                Layer::Field(field) => token.set(field, gold.get(field).into()),
            }
        }
        documents
    }

    /// For each sentence in turn, whether it is in the fold.
    fn members(&self, fold: Fold) -> impl Iterator<Item = bool> + use<> {
        let batch = (self.sentence_count() / fold.count).clamp(1, SENTENCES_A_BATCH);
        (0..).map(move |sentence| sentence / batch % fold.count == fold.number)
    }

    /// As [`Self::with_gold`], less the sentences of a fold.
    pub(super) fn without(&self, fold: Fold, layer: &Layer) -> Vec<Document> {
        let (mut documents, mut members) = (self.with_gold(layer), self.members(fold));
        documents
            .iter_mut()
            .for_each(|document| document.sentences.retain(|_| members.next() == Some(false)));
        documents
    }

    /// Lets later stages see the true values of a layer.
    pub(super) fn reveal(&mut self, layer: &Layer) {
        self.seen = self.with_gold(layer);
    }

    /// Lets later stages see what a model says.
    pub(super) fn annotate(&mut self, model: &Model) -> Result<()> {
        self.seen.iter_mut().try_for_each(|document| model.annotate(document, &Request::default()).map(drop))
    }

    /// As [`Self::annotate`], for one fold.
    pub(super) fn annotate_fold(&mut self, fold: Fold, model: &Model) -> Result<()> {
        let members = self.members(fold);
        let sentences = self.seen.iter_mut().flat_map(|document| &mut document.sentences);
        let mut chosen: Vec<_> =
            sentences.zip(members).filter_map(|(it, is_in)| is_in.then_some(it)).collect();
        let mut document =
            Document::new(chosen.iter_mut().map(|sentence| core::mem::take(*sentence)).collect());
        model.annotate(&mut document, &Request::default())?;
        chosen.into_iter().zip(document.sentences).for_each(|(place, sentence)| *place = sentence);
        Ok(())
    }
}
