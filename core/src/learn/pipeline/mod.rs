//! Learners of segmenters, lemmatisers and whole pipelines.

mod lemma;
mod segment;
#[cfg(test)]
mod tests;
mod whole;

use super::LearnerSpec;

pub(super) const LEARNERS: &[&LearnerSpec] = &[&segment::SPEC, &lemma::SPEC, &whole::SPEC];
