//! Finds the model that `--model` names.

use anyhow::{Context, Result};
use kakari_core::model::Model;
use std::path::Path;

const BUILT_IN: &[(&str, &[u8])] = &[];

/// Loads a built-in model by its language, or else a model file. `./en` names a file called `en`.
pub(crate) fn load(name: impl AsRef<Path>) -> Result<Model> {
    let path = name.as_ref();
    if let Some((_, bytes)) = BUILT_IN.iter().find(|(language, _)| path.as_os_str() == *language) {
        return Ok(Model::from_bytes(bytes)?);
    }
    let bytes = std::fs::read(path).with_context(|| {
        format!("cannot read the model {} (the built-in models are `en` and `ja`)", path.display())
    })?;
    Ok(Model::from_bytes(&bytes).map_err(|error| error.in_file(&path.display().to_string()))?)
}
