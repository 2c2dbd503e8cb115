//! Learners of segmenters, lemmatisers and whole pipelines.

use super::LearnerSpec;

pub(super) const LEARNERS: &[&LearnerSpec] = &[];
