//! The `svm` learner.

pub(crate) mod points;
pub(crate) mod solver;
