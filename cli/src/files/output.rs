//! Writes a file under a temporary name and renames it, so that a failed run never harms the file that was there.

use anyhow::{Context, Result, bail};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use tempfile::NamedTempFile;

/// The exit status after Ctrl-C, as shells give it.
const INTERRUPTED: i32 = 130;

/// A place that was found to be writable before the work began.
pub(crate) struct Output {
    path: PathBuf,
}

impl Output {
    /// Checks that the file can be written, and leaves it untouched. `-` is standard output.
    pub(crate) fn create(path: &Path) -> Result<Self> {
        let output = Self { path: path.into() };
        if path.is_dir() {
            bail!("cannot write {}: it is a folder", path.display());
        }
        if !output.is_stream() {
            uninterrupted(|| output.temporary().map(drop)).with_context(|| output.failure())?;
        }
        Ok(output)
    }

    /// Puts the bytes in its place, all or none.
    pub(crate) fn commit(self, bytes: impl AsRef<[u8]>) -> Result<()> {
        Self::commit_together([(self, bytes)])
    }

    /// For files that are of no use apart: none takes its place until all are on the disk.
    pub(crate) fn commit_together(files: impl IntoIterator<Item = (Self, impl AsRef<[u8]>)>) -> Result<()> {
        let (streams, files): (Vec<_>, Vec<_>) =
            files.into_iter().partition(|(output, _)| output.is_stream());
        for (output, bytes) in streams {
            output.stream(bytes.as_ref()).with_context(|| output.failure())?;
        }
        uninterrupted(|| {
            let mut staged = Vec::new();
            for (output, bytes) in &files {
                staged.push((output, output.stage(bytes.as_ref()).with_context(|| output.failure())?));
            }
            for (output, file) in staged {
                file.persist(output.target()).map_err(io::Error::from).with_context(|| output.failure())?;
            }
            Ok(())
        })
    }

    fn stream(&self, bytes: &[u8]) -> io::Result<()> {
        if self.path == Path::new("-") {
            return io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
        }
        fs::write(&self.path, bytes)
    }

    fn stage(&self, bytes: &[u8]) -> io::Result<NamedTempFile> {
        let mut file = self.temporary()?;
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        Ok(file)
    }

    fn failure(&self) -> String {
        format!("cannot write {}", self.path.display())
    }

    /// A device or a pipe, which must not be renamed over.
    fn is_stream(&self) -> bool {
        self.path == Path::new("-") || fs::metadata(&self.path).is_ok_and(|facts| !facts.is_file())
    }

    /// A symbolic link stays one.
    fn target(&self) -> PathBuf {
        fs::canonicalize(&self.path).unwrap_or_else(|_| self.path.clone())
    }

    fn temporary(&self) -> io::Result<NamedTempFile> {
        let target = self.target();
        let folder =
            target.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let create = |path: &Path| fs::File::create_new(path);
        let file = tempfile::Builder::new().prefix(".kakari-").make_in(folder, create)?;
        if let Ok(old) = fs::metadata(&target) {
            file.as_file().set_permissions(old.permissions())?;
        }
        Ok(file)
    }
}

/// Makes Ctrl-C wait for `work`, so that no temporary file is left behind.
fn uninterrupted<T>(work: impl FnOnce() -> T) -> T {
    static WORKING: Mutex<()> = Mutex::new(());
    // This fails only if there is a handler already.
    let _ = ctrlc::set_handler(|| {
        let _finished = WORKING.lock();
        std::process::exit(INTERRUPTED);
    });
    let _working = WORKING.lock();
    work()
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;
    use std::process::Command;

    /// Content that sends its own process Ctrl-C at the moment when it is to be written.
    struct Interrupting;

    impl AsRef<[u8]> for Interrupting {
        fn as_ref(&self) -> &[u8] {
            let kill = format!("kill -INT {}", std::process::id());
            Command::new("sh").args(["-c", &kill]).status().unwrap();
            b"new"
        }
    }

    /// The test runs itself again, as the process that is interrupted.
    #[test]
    fn ctrl_c_during_a_write_leaves_whole_files_and_no_other() {
        const FOLDER: &str = "KAKARI_TEST_FOLDER";
        let names = ["pair.txt", "pair.ann"];
        if let Some(folder) = std::env::var_os(FOLDER) {
            let create = |name| (Output::create(&Path::new(&folder).join(name)).unwrap(), Interrupting);
            Output::commit_together(names.map(create)).unwrap();
            // The handler ends the process long before this does.
            return std::thread::sleep(std::time::Duration::from_secs(120));
        }
        let folder = tempfile::tempdir().unwrap();
        names.iter().for_each(|name| fs::write(folder.path().join(name), "old").unwrap());
        let mut itself = Command::new(std::env::current_exe().unwrap());
        let result = itself.arg("ctrl_c_during_a_write").env(FOLDER, folder.path()).output().unwrap();
        assert_eq!((result.status.code(), &*result.stderr), (Some(INTERRUPTED), &b""[..]));
        assert_eq!(names.map(|name| fs::read(folder.path().join(name)).unwrap()), [b"new"; 2]);
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }
}
