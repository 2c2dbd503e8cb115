//! Learners of taggers that decode a whole chain.

use super::LearnerSpec;

pub(super) const LEARNERS: &[&LearnerSpec] = &[];
