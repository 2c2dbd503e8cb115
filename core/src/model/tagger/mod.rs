//! Taggers that decode a whole chain.

use super::stage::Loader;

pub(super) const LOADERS: &[Loader] = &[];
