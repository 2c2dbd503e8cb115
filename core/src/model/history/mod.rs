//! Taggers that decide word by word, and committees of taggers.

use super::stage::Loader;

pub(super) const LOADERS: &[Loader] = &[];
