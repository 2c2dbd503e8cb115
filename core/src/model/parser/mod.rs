//! Dependency parsers.

use super::stage::Loader;

pub(super) const LOADERS: &[Loader] = &[];
