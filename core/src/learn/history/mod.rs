//! Learners of taggers that decide word by word, and of committees.

use super::LearnerSpec;

pub(super) const LEARNERS: &[&LearnerSpec] = &[];
