//! Running other programs.

use anyhow::{Context, Result, ensure};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// A path from the top of the checkout.
pub(crate) fn path(relative: impl AsRef<Path>) -> PathBuf {
    // Cargo sets this at run time too, which stays right when a built `target` is copied or moved.
    let manifest = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into());
    Path::new(&manifest).parent().expect("xtask is inside the workspace").join(relative)
}

/// A command that starts at the top of the checkout.
pub(crate) fn command(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    command.current_dir(path(""));
    command
}

/// A program that npm installed in `folder`, started there.
pub(crate) fn node_tool(folder: &str, name: &str) -> Command {
    let mut command = command(path(folder).join("node_modules/.bin").join(script(name)));
    command.current_dir(path(folder));
    command
}

/// The file name of a program that is a script on Windows.
pub(crate) fn script(name: &str) -> String {
    if cfg!(windows) { format!("{name}.cmd") } else { name.into() }
}

/// The first of the named programs that is on `PATH`.
pub(crate) fn find(names: &[&str]) -> Option<PathBuf> {
    let folders = std::env::var_os("PATH")?;
    let file = |name: &&str| format!("{name}{}", std::env::consts::EXE_SUFFIX);
    let mut candidates =
        names.iter().flat_map(|name| std::env::split_paths(&folders).map(move |at| at.join(file(name))));
    candidates.find(|candidate| candidate.is_file())
}

pub(crate) trait Run {
    /// Runs to the end, with the output shown.
    fn run(&mut self) -> Result<()>;
    /// Runs to the end, and returns the output, trimmed.
    fn read(&mut self) -> Result<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let status = self.status().with_context(|| format!("cannot start `{}`", describe(self)))?;
        ensure!(status.success(), "`{}` failed ({status})", describe(self));
        Ok(())
    }

    fn read(&mut self) -> Result<String> {
        let output = self.stderr(Stdio::piped()).output();
        let output = output.with_context(|| format!("cannot start `{}`", describe(self)))?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "`{}` failed: {}", describe(self), errors.trim());
        Ok(String::from_utf8(output.stdout)?.trim().into())
    }
}

fn describe(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words: Vec<_> = [program].into_iter().chain(command.get_args()).map(OsStr::to_string_lossy).collect();
    words.join(" ")
}
