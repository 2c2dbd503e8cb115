//! Learners of segmenters, lemmatisers and whole pipelines.

mod lemma;

use super::LearnerSpec;

pub(super) const LEARNERS: &[&LearnerSpec] = &[&lemma::LEARNER];
