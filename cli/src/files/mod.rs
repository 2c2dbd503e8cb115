//! Reading corpora, and writing files whole or not at all.

use anyhow::{Result, bail};
use kakari_core::text::Document;
use std::path::Path;

/// Reads a corpus in whatever format it has, and prints the reader's warnings.
pub(crate) fn read_corpus(path: &Path) -> Result<Vec<Document>> {
    bail!("{}: no format can be read yet", path.display())
}
