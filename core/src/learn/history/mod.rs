//! Learners of taggers that decide word by word, and of committees.

pub(crate) mod svm;

use super::LearnerSpec;

pub(super) const LEARNERS: &[&LearnerSpec] = &[];
