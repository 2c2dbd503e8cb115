//! Keeps a command's output from replacing one of its inputs.

use anyhow::{Result, ensure};
use std::path::Path;

/// One slip in `--out` must not cost the user their corpus.
pub(crate) fn refuse_to_replace(
    out: &Path,
    inputs: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<()> {
    // `-`, a pipe and a terminal are not replaced.
    let is_file = |target: &std::path::PathBuf| out != Path::new("-") && target.is_file();
    let Some(target) = out.canonicalize().ok().filter(is_file) else { return Ok(()) };
    let is_input = inputs.into_iter().any(|input| input.as_ref().canonicalize().is_ok_and(|it| it == target));
    ensure!(!is_input, "--out {} is also an input, and would be replaced", out.display());
    Ok(())
}
