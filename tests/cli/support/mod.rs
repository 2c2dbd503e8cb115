//! Runs the command in a folder of its own.

pub(crate) mod toy;

use assert_cmd::Command;
use std::path::{Path, PathBuf};

/// A file of the repository.
pub(crate) fn repository(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

/// A file under `../shared`, such as `corpora/conll2000/test.txt`. Where it is absent the test should
/// return, and this says that it was skipped.
pub(crate) fn shared(name: &str) -> Option<PathBuf> {
    use std::io::Write;
    let path = repository("../shared").join(name);
    if !path.exists() {
        // Not `eprintln!`, which the harness hides when a test passes.
        let test = std::thread::current();
        writeln!(std::io::stderr(), "skipped {}: no ../shared/{name}", test.name().unwrap_or("a test")).ok();
    }
    path.exists().then_some(path)
}

/// A temporary folder, in which commands run.
pub(crate) struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// `kakari` with the given arguments, which are split at spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kakari"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    /// The standard output of a command that must succeed.
    pub(crate) fn run(&self, arguments: &str) -> String {
        self.pipe(arguments, "")
    }

    /// The standard output of a command that must succeed on the given standard input.
    pub(crate) fn pipe(&self, arguments: &str, input: &str) -> String {
        let result = self.command(arguments).write_stdin(input).assert().success();
        String::from_utf8(result.get_output().stdout.clone()).unwrap()
    }

    /// The standard error of a command that must fail, and not by a panic.
    pub(crate) fn fail(&self, arguments: &str) -> String {
        let result = self.command(arguments).assert().failure();
        let message = String::from_utf8_lossy(&result.get_output().stderr).into_owned();
        assert!(message.contains("error") && !message.contains("panicked"), "{message}");
        message
    }
}
