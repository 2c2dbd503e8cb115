//! Predicted tags: for the training data by jackknifing, and for unlabelled text that has none.

use super::treebank::folds;
use crate::Result;
use crate::learn::jackknife::Jackknife;
use crate::learn::{Job, Task, Training};
use crate::prelude::*;
use crate::text::{Document, Field, Sentence, Token};

/// Whether a tagger can supply a field.
pub(super) fn is_tag(field: &Field) -> bool {
    matches!(field, Field::Upos | Field::Xpos)
}

pub(super) fn tag_fields(fields: &[Field]) -> impl Iterator<Item = &Field> {
    fields.iter().filter(|field| is_tag(field))
}

/// The words with one field, so that a tagger has nothing else to read.
fn stripped(sentences: &[Sentence], field: &Field) -> Vec<Document> {
    let strip = |token: &Token| {
        let mut bare = Token::new(token.form.clone());
        bare.set(field, token.get(field).into());
        bare
    };
    let sentences =
        sentences.iter().map(|sentence| Sentence::new(sentence.tokens.iter().map(strip).collect()));
    vec![Document::new(sentences.collect())]
}

/// With no data.
fn tagger_job(field: &Field, seed: u64) -> Job {
    Job::new(Task::Tag, Vec::new()).learner("perceptron").option("target", field).option("seed", seed)
}

pub(super) fn start_tagger(sentences: &[Sentence], field: &Field, seed: u64) -> Result<Training> {
    Training::start(Job { train: stripped(sentences, field), ..tagger_job(field, seed) })
}

/// Replaces each field of tags in the treebank with jackknifed ones.
pub(super) struct Retagging {
    /// For each field that is left, its gold tags and their jackknife. The last is under way.
    pending: Vec<(Vec<Document>, Jackknife)>,
    /// Over all the fields.
    folds: usize,
    finished_folds: usize,
}

impl Retagging {
    pub(super) fn new(gold: &[Sentence], fields: &[Field], count: usize, seed: u64) -> Self {
        let start = |field: &Field| {
            let jackknife = Jackknife::new(tagger_job(field, seed), field.clone(), folds(gold.len(), count));
            (stripped(gold, field), jackknife)
        };
        let pending: Vec<_> = tag_fields(fields).map(start).collect();
        Self { folds: pending.len() * count, finished_folds: 0, pending }
    }

    pub(super) fn share_done(&self) -> f64 {
        self.finished_folds as f64 / self.folds as f64
    }

    /// Works through about `budget` words, and says whether all is done.
    pub(super) fn step(&mut self, sentences: &mut [Sentence], budget: usize) -> Result<bool> {
        if let Some((gold, jackknife)) = self.pending.last_mut() {
            self.finished_folds += usize::from(jackknife.step(gold, budget)?.done);
        }
        if let Some((_, jackknife)) = self.pending.pop_if(|(_, jackknife)| jackknife.is_done()) {
            jackknife.retag(sentences);
        }
        Ok(self.pending.is_empty())
    }
}
