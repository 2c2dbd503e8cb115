//! Trains every stage from raw text to trees, each on what the stages before it will really give.
//!
//! A tagger is nearly always right on its own training data, and a parser trained on those tags would trust
//! them too much. So the tags are jackknifed: each fold is tagged by a model trained on the other folds.

mod corpus;
mod plan;

use crate::error::fail;
use crate::learn::learner::{Learner, Setup};
use crate::learn::lexicons::{CLUSTERS, GAZETTEER};
use crate::learn::{LearnerSpec, OptionKind, OptionSpec, Progress, Task, Training};
use crate::model::stage::Stored;
use crate::model::{Layer, Model, Stage, StageInfo};
use crate::prelude::*;
use crate::text::Field;
use crate::{Diagnostic, Result};
use corpus::{Corpus, Fold};
use plan::Part;

pub(super) const LEARNER: LearnerSpec = LearnerSpec {
    name: "stages",
    task: Task::Pipeline,
    about: "Trains a segmenter, taggers, a lemmatiser and a parser in turn, on one treebank.",
    option_groups: &[&[
        OptionSpec::new(
            "layers",
            OptionKind::Text,
            "auto",
            "The layers to learn, in order, between commas: words, upos, xpos, feats, lemma, trees, misc:KEY. \
             `auto` is those of words,upos,lemma,trees,misc:Chunk,misc:NE that the data has.",
        ),
        OptionSpec::integer(
            "folds",
            1,
            100,
            "5",
            "Later stages learn from tags predicted by cross-validation in this many folds. With 1 they learn from the true tags.",
        ),
        OptionSpec::integer("iterations", 1, 100_000, "auto", "Passes over the training data."),
        OptionSpec::new(
            "settings",
            OptionKind::Text,
            "",
            "Options for single stages, between spaces: 'upos.learner=perceptron trees.iterations=5'.",
        ),
        OptionSpec::new(
            "templates",
            OptionKind::NamedFiles,
            "",
            "A template file for one tagger, as LAYER=FILE.",
        ),
        CLUSTERS,
        GAZETTEER,
    ]],
    start,
};

/// One training run: of a part's stage, or of the model that tags one fold for it.
#[derive(Clone, Copy)]
struct Round {
    part: usize,
    fold: Option<Fold>,
}

struct Staging {
    parts: Vec<Part>,
    rounds: Vec<Round>,
    finished_rounds: usize,
    training: Option<Training>,
    train: Corpus,
    dev: Corpus,
    stages: Vec<Stage>,
    warnings: Vec<Diagnostic>,
}

fn start(setup: &mut Setup) -> Result<Box<dyn Learner>> {
    let parts = plan::plan(&mut setup.options, &setup.train)?;
    // Named by its file and line now, and not after the stages before the parser have been trained.
    if parts.iter().any(|part| part.layer == Layer::Tree) {
        for document in &setup.train {
            let checked = document.sentences.iter().try_for_each(|sentence| sentence.check_tree());
            checked.map_err(|error| error.in_file(&document.file))?;
        }
    }
    let train = Corpus::new(core::mem::take(&mut setup.train));
    let count = setup.options.integer("folds").min(train.sentence_count());
    let mut rounds = Vec::new();
    for (part, Part { layer, .. }) in parts.iter().enumerate() {
        rounds.push(Round { part, fold: None });
        if plan::is_tag(layer) && count > 1 && part + 1 < parts.len() {
            rounds.extend((0..count).map(|number| Round { part, fold: Some(Fold { number, count }) }));
        }
    }
    let dev = Corpus::new(core::mem::take(&mut setup.dev));
    let (stages, warnings) = Default::default();
    Ok(Box::new(Staging { parts, rounds, finished_rounds: 0, training: None, train, dev, stages, warnings }))
}

impl Staging {
    fn begin(&self, round: Round) -> Result<Training> {
        let Part { layer, job } = &self.parts[round.part];
        let mut job = job.clone();
        match round.fold {
            Some(fold) => job.train = self.train.without(fold, layer),
            None => (job.train, job.dev) = (self.train.with_gold(layer), self.dev.with_gold(layer)),
        }
        job.options.retain(|(name, _)| name != "patience" || round.fold.is_none());
        Training::start(job)
    }

    fn end(&mut self, round: Round, model: Model) -> Result<()> {
        if let Some(fold) = round.fold {
            return self.train.annotate_fold(fold, &model);
        }
        match &self.parts[round.part].layer {
            // No stage reads these, so none is shown them.
            Layer::Words | Layer::Tree | Layer::Field(Field::Misc(_)) => {}
            Layer::Field(Field::Lemma) => self.train.annotate(&model).and(self.dev.annotate(&model))?,
            layer => {
                self.train.reveal(layer);
                self.dev.annotate(&model)?;
            }
        }
        self.stages.extend(model.stages);
        Ok(())
    }

    fn advance(&mut self, round: Round, budget: usize) -> Result<Progress> {
        let mut training = match self.training.take() {
            Some(training) => training,
            None => self.begin(round)?,
        };
        let progress = training.step(budget)?;
        self.warnings.extend(training.take_warnings().into_iter().filter(|_| round.fold.is_none()));
        if progress.done {
            self.end(round, training.model()?)?;
            self.finished_rounds += 1;
        } else {
            self.training = Some(training);
        }
        Ok(progress)
    }
}

impl Learner for Staging {
    fn step(&mut self, budget: usize) -> Result<Progress> {
        let (behind, round) = (self.finished_rounds, self.rounds[self.finished_rounds]);
        let layer = self.parts[round.part].layer.clone();
        let progress = self.advance(round, budget).map_err(|error| plan::blame(&layer, error))?;
        Ok(Progress {
            phase: match round.fold {
                Some(Fold { number, count }) => format!("{layer}, fold {} of {count}", number + 1),
                None => layer.to_string(),
            },
            fraction: (behind as f64 + progress.fraction) / self.rounds.len() as f64,
            done: self.finished_rounds == self.rounds.len(),
            checkpoint: false,
            ..progress
        })
    }

    fn predictor(&self) -> Result<Stored> {
        fail!(Unsupported, "a pipeline is several stages, and has no one predictor")
    }

    /// The finished stages. Each has its own record of how it was trained.
    fn model(&self, _: StageInfo) -> Result<Model> {
        Ok(Model::new(self.stages.clone()))
    }

    fn take_warnings(&mut self) -> Vec<Diagnostic> {
        core::mem::take(&mut self.warnings)
    }
}
