//! Experiments with taggers that decode a whole chain.

use super::Experiment;

pub(super) const EXPERIMENTS: &[Experiment] = &[];
