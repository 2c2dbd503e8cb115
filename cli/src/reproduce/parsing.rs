//! Experiments with dependency parsers.

use super::Experiment;

pub(super) const EXPERIMENTS: &[Experiment] = &[];
