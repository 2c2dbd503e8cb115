//! Predicted tags: for the training data by jackknifing, and for unlabelled text that has none.

use super::treebank::fold_of;
use crate::Result;
use crate::learn::{Job, Task, Training};
use crate::model::Request;
use crate::prelude::*;
use crate::text::{Document, Field, Sentence, Text, Token};
use alloc::collections::BTreeMap;
use hashbrown::HashMap;

/// The fields that a tagger can supply.
pub(super) fn tag_fields(fields: &[Field]) -> impl Iterator<Item = &Field> {
    fields.iter().filter(|field| matches!(field, Field::Upos | Field::Xpos))
}

/// The words with one field, so that a tagger has nothing else to read.
fn stripped<'a>(sentences: impl Iterator<Item = &'a Sentence>, field: &Field) -> Document {
    let strip = |token: &Token| {
        let mut bare = Token::new(token.form.clone());
        bare.set(field, token.get(field).into());
        bare
    };
    Document::new(
        sentences.map(|sentence| Sentence::new(sentence.tokens.iter().map(strip).collect())).collect(),
    )
}

pub(super) fn start_tagger<'a>(
    sentences: impl Iterator<Item = &'a Sentence>,
    field: &Field,
    seed: u64,
) -> Result<Training> {
    let job = Job::new(Task::Tag, vec![stripped(sentences, field)]).learner("perceptron");
    Training::start(job.option("target", field).option("seed", seed))
}

/// Retags each fold of the treebank with a tagger that was trained on the others.
pub(super) struct Jackknife {
    /// A field and a fold; the last is under way.
    pending: Vec<(Field, usize)>,
    tasks: usize,
    folds: usize,
    training: Option<Training>,
    pub(super) retagged: Vec<Sentence>,
}

impl Jackknife {
    pub(super) fn new(gold: &[Sentence], fields: &[Field], folds: usize) -> Self {
        let pending: Vec<_> =
            tag_fields(fields).flat_map(|field| (0..folds).map(|fold| (field.clone(), fold))).collect();
        Self { tasks: pending.len(), pending, folds, training: None, retagged: gold.to_vec() }
    }

    pub(super) fn share_done(&self) -> f64 {
        1.0 - self.pending.len() as f64 / self.tasks as f64
    }

    /// Works through about `budget` words, and says whether all is done.
    pub(super) fn step(&mut self, gold: &[Sentence], seed: u64, budget: usize) -> Result<bool> {
        let Some((field, fold)) = self.pending.last() else { return Ok(true) };
        let (held_out, rest): (Vec<_>, Vec<_>) =
            (0..gold.len()).partition(|number| fold_of(*number, gold.len(), self.folds) == *fold);
        let training = match &mut self.training {
            Some(training) => training,
            empty => empty.insert(start_tagger(rest.iter().map(|number| &gold[*number]), field, seed)?),
        };
        if training.step(budget)?.done {
            let mut predicted = stripped(held_out.iter().map(|number| &gold[*number]), field);
            training.model()?.annotate(&mut predicted, &Request::default())?;
            for (number, predicted) in held_out.into_iter().zip(predicted.sentences) {
                for (token, predicted) in self.retagged[number].tokens.iter_mut().zip(predicted.tokens) {
                    token.set(field, predicted.get(field).into());
                }
            }
            self.training = None;
            self.pending.pop();
        }
        Ok(false)
    }
}

/// The commonest lemma or FEATS of each tagged word of the treebank, and the commonest FEATS of each tag.
pub(super) struct Lexicon {
    field: Field,
    tags: Vec<Field>,
    commonest: HashMap<[Text; 3], Text>,
}

impl Lexicon {
    pub(super) fn new(sentences: &[Sentence], field: &Field, fields: &[Field]) -> Self {
        let mut lexicon = Self {
            field: field.clone(),
            tags: tag_fields(fields).cloned().collect(),
            commonest: HashMap::new(),
        };
        let mut counts = BTreeMap::<_, u32>::new();
        for token in sentences.iter().flat_map(|sentence| &sentence.tokens) {
            for key in lexicon.keys(token) {
                *counts.entry((key, Text::from(token.get(field)))).or_default() += 1;
            }
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|(_, count)| *count);
        lexicon.commonest.extend(counts.into_iter().map(|(entry, _)| entry));
        lexicon
    }

    fn keys(&self, token: &Token) -> impl Iterator<Item = [Text; 3]> + use<> {
        let [first, second] =
            [0, 1].map(|at| self.tags.get(at).map_or(Text::new(), |tag| token.get(tag).into()));
        let by_tags = (self.field == Field::Feats).then(|| [Text::new(), first.clone(), second.clone()]);
        [[token.form.to_lowercase(), first, second]].into_iter().chain(by_tags)
    }

    /// Fills the field in sentences that are tagged. An unknown word is its own lemma.
    pub(super) fn fill(&self, sentences: &mut [Sentence]) {
        for token in sentences.iter_mut().flat_map(|sentence| &mut sentence.tokens) {
            let known = self.keys(token).find_map(|key| self.commonest.get(&key).cloned());
            let unknown = || if self.field == Field::Lemma { token.form.clone() } else { Text::new() };
            token.set(&self.field, known.unwrap_or_else(unknown));
        }
    }
}
