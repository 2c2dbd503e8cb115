//! Experiments with taggers that decide one label at a time.

use super::Experiment;

pub(super) const EXPERIMENTS: &[Experiment] = &[];
