//! Learners of dependency parsers.

use super::LearnerSpec;

pub(super) const LEARNERS: &[&LearnerSpec] = &[];
