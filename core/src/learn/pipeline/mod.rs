//! Learners of segmenters, lemmatisers and whole pipelines.

mod lemma;
mod segment;

use super::LearnerSpec;

pub(super) const LEARNERS: &[&LearnerSpec] = &[&segment::LEARNER, &lemma::LEARNER];
