//! The treebanks and unlabelled text that the parsing experiments share.

use crate::reproduce::Lab;
use anyhow::{Context, Result};
use kakari_core::eval::{self, Metric};
use kakari_core::formats::{self, Format, WriteOptions};
use kakari_core::learn::{Job, Task};
use kakari_core::model::Model;
use kakari_core::text::{Document, Sentence};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

const RAW_FILES: [&str; 5] =
    ["open-gutenberg", "open-speeches", "research-brown", "research-reuters", "research-web"];

pub(super) struct Language {
    pub(super) name: &'static str,
    pub(super) train: Vec<Sentence>,
    pub(super) dev: Vec<Document>,
    pub(super) test: Vec<Document>,
    /// A file: raw text, or CoNLL-U with no trees.
    pub(super) unlabelled: Arc<[u8]>,
}

impl Language {
    pub(super) fn treebank(lab: &Lab, name: &'static str, folder: &str) -> Result<Self> {
        let [train, dev, test] = ["train", "dev", "test"].map(|part| format!("{folder}/{part}.conllu"));
        let train = lab.corpus(&train)?.into_iter().flat_map(|document| document.sentences).collect();
        // Scoring is cheap, so even a quick run does it in full.
        let [dev, test] = [dev, test].map(|name| crate::files::read_corpus(&lab.path(&name)?));
        Ok(Self { name, train, dev: dev?, test: test?, unlabelled: Arc::default() })
    }

    pub(super) fn english(lab: &Lab) -> Result<Self> {
        let unlabelled = raw_text(lab, 1)?.into_bytes().into();
        Ok(Self { unlabelled, ..Self::treebank(lab, "English", "ud-en-ewt")? })
    }

    /// There is no raw Czech among the corpora, so two thirds of the training sentences lose their trees.
    pub(super) fn czech(lab: &Lab) -> Result<Self> {
        // It is small enough as it is.
        let mut czech =
            Self::treebank(&Lab { corpora: lab.corpora.clone(), quick: false }, "Czech", "ud-cs-cltt")?;
        let mut hidden = sample(&czech.train, czech.train.len(), 0);
        czech.train = hidden.split_off(hidden.len() * 2 / 3);
        for token in hidden.iter_mut().flat_map(|sentence| &mut sentence.tokens) {
            (token.head, token.deprel, token.deps) = Default::default();
        }
        let file = formats::write(&[Document::new(hidden)], &WriteOptions::new(Format::Conllu))?.text;
        Ok(Self { unlabelled: file.into_bytes().into(), ..czech })
    }

    pub(super) fn job(&self) -> Job {
        job(self.train.clone())
    }

    pub(super) fn with_unlabelled(&self, job: Job) -> Job {
        job.attach("unlabelled", "unlabelled", self.unlabelled.clone())
    }

    /// A model's score on the dev and the test set.
    pub(super) fn scores(&self, lab: &Lab, model: &Model, metric: &Metric) -> Result<[f64; 2]> {
        let score =
            |gold: &[Document]| anyhow::Ok(eval::score(gold, &lab.annotate(model, gold)?, metric)?.f1());
        Ok([score(&self.dev)?, score(&self.test)?])
    }
}

pub(super) fn job(sentences: Vec<Sentence>) -> Job {
    Job::new(Task::Parse, vec![Document::new(sentences)])
}

/// One in `every` paragraphs of the raw English, or with `--quick` a tenth of that.
pub(super) fn raw_text(lab: &Lab, every: usize) -> Result<String> {
    let mut sample = String::new();
    for name in RAW_FILES {
        let path = lab.path(&format!("unlabelled/{name}.txt"))?;
        let text =
            std::fs::read_to_string(&path).with_context(|| format!("cannot read {}", path.display()))?;
        let paragraphs =
            text.lines().filter(|line| !line.is_empty()).step_by(if lab.quick { 10 * every } else { every });
        sample.extend(paragraphs.flat_map(|paragraph| [paragraph, "\n\n"]));
    }
    Ok(sample)
}

/// Sentences drawn at random, the same for the same seed.
pub(super) fn sample(sentences: &[Sentence], count: usize, seed: u64) -> Vec<Sentence> {
    let mut order: Vec<_> = (0..sentences.len() as u64).collect();
    order
        .sort_by_cached_key(|number| BuildHasherDefault::<DefaultHasher>::default().hash_one((seed, number)));
    order.into_iter().take(count).map(|number| sentences[number as usize].clone()).collect()
}

/// A row of a table: its first cells, and then figures to two places.
pub(super) fn row(names: &[&str], figures: impl IntoIterator<Item = f64>) -> Vec<String> {
    names
        .iter()
        .map(|name| name.to_string())
        .chain(figures.into_iter().map(|figure| format!("{figure:.2}")))
        .collect()
}
