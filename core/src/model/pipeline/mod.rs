//! Runs stages in order, and holds those that only a pipeline from raw text needs.

pub(crate) mod lemmatizer;
mod run;
pub(crate) mod segmenter;

use super::stage::Loader;
pub(super) use run::run;

pub(super) const LOADERS: &[Loader] = &[lemmatizer::LOADER, segmenter::LOADER];
