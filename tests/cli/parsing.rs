//! Dependency parsers: the learners, what a trained parser can answer, and counting in shards.

mod answers;
mod learners;
mod shards;

use crate::support::toy;
use kakari_core::eval::{self, Metric};
use kakari_core::formats::{self, ReadOptions};
use kakari_core::learn::{Job, Task, Training};
use kakari_core::model::{Model, Request};
use kakari_core::text::Document;

fn read(conllu: &str) -> Vec<Document> {
    formats::read(conllu.as_bytes(), &ReadOptions::named("toy.conllu")).unwrap().documents
}

/// A job on the toy treebank, with options written as `name=value name=value`.
fn job(learner: &str, options: &str) -> Job {
    let job = Job::new(Task::Parse, read(&toy::treebank(60, 1))).learner(learner);
    options
        .split_whitespace()
        .filter_map(|option| option.split_once('='))
        .fold(job, |job, (name, value)| job.option(name, value))
}

/// Trains, and takes the model through its file.
fn train(job: Job) -> Model {
    Model::from_bytes(&Training::start(job).unwrap().finish().unwrap().to_bytes()).unwrap()
}

fn erase_trees(document: &mut Document) {
    for token in document.sentences.iter_mut().flat_map(|sentence| &mut sentence.tokens) {
        (token.head, token.deprel) = (None, "".into());
    }
}

/// LAS on toy sentences that the model has not seen.
fn accuracy(model: &Model) -> f64 {
    let gold = read(&toy::treebank(30, 2));
    let mut predicted = gold.clone();
    for document in &mut predicted {
        erase_trees(document);
        assert_eq!(model.annotate(document, &Request::default()).unwrap(), []);
    }
    eval::score(&gold, &predicted, &Metric::Las).unwrap().f1()
}
