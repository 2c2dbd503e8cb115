//! Collins's averaged perceptron.

use super::corpus::{CORPUS_OPTIONS, Corpus};
use super::online::{DENSITY, Online, Rule, Schedule, Unit, Verdict, units};
use crate::Result;
use crate::decode::chain::Viterbi;
use crate::learn::Task;
use crate::learn::learner::{Learner, LearnerSpec, Setup};
use crate::learn::options::{OptionKind, OptionSpec};
use crate::learn::tagging::{COMPACTION_OPTIONS, TAGGING_OPTIONS};
use crate::model::tagger::Labels;
use crate::prelude::*;

pub(super) const SPEC: LearnerSpec = LearnerSpec {
    name: "perceptron",
    task: Task::Tag,
    about: "The averaged perceptron: the simplest and quickest of the learners.",
    option_groups: &[TAGGING_OPTIONS, OPTIONS, CORPUS_OPTIONS, COMPACTION_OPTIONS],
    start,
};

pub(super) const AVERAGE: OptionSpec = OptionSpec::new(
    "average",
    OptionKind::Flag,
    "true",
    "Answers with the mean of the weights over all of training.",
);

const OPTIONS: &[OptionSpec] =
    &[OptionSpec::integer("iterations", 1, 100_000, "10", "The most passes over the data."), AVERAGE];

fn start(setup: &mut Setup) -> Result<Box<dyn Learner>> {
    let (corpus, weights, _) = Corpus::compile(setup, DENSITY, false)?;
    let (passes, average) = (setup.options.integer("iterations"), setup.options.flag("average"));
    let schedule = Schedule { passes, average, bayes_points: 0, tolerance: 0.0, passes_per_checkpoint: 1 };
    let units = units(&corpus, false);
    Ok(Box::new(Online::new(setup, corpus, units, weights, Mistakes, schedule)))
}

/// Updates when the best path is wrong.
pub(crate) fn judge(unit: &Unit, viterbi: &mut Viterbi) -> Verdict {
    let mut best = Vec::new();
    let errors = viterbi.decode(unit.lattice, &mut best).map_or(0, |_| unit.errors(&best));
    Verdict { errors, rival: (errors > 0).then_some(best), ..Verdict::default() }
}

struct Mistakes;

impl Rule for Mistakes {
    fn judge(&mut self, _: usize, unit: &Unit, _: &Labels, _: &[f32], viterbi: &mut Viterbi) -> Verdict {
        judge(unit, viterbi)
    }
}
