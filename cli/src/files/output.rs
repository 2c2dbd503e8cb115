//! Writes a file under a temporary name and renames it, so that a failed run never harms the file that was there.

use anyhow::{Context, Result, bail};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use tempfile::NamedTempFile;

/// Held while a temporary file exists, so that Ctrl-C waits for it to be renamed or removed.
static WRITING: Mutex<()> = Mutex::new(());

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
            output.temporary().with_context(|| format!("cannot write {}", path.display()))?;
        }
        Ok(output)
    }

    /// Puts the bytes in its place, all or none.
    pub(crate) fn commit(self, bytes: impl AsRef<[u8]>) -> Result<()> {
        self.write(bytes.as_ref()).with_context(|| format!("cannot write {}", self.path.display()))
    }

    fn write(&self, bytes: &[u8]) -> io::Result<()> {
        if self.path == Path::new("-") {
            return io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
        }
        if self.is_stream() {
            return fs::write(&self.path, bytes);
        }
        // This fails only if there is a handler already.
        let _ = ctrlc::set_handler(|| {
            let _finished = WRITING.lock();
            std::process::exit(130);
        });
        let _writing = WRITING.lock();
        let mut file = self.temporary()?;
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(self.target()).map(drop).map_err(|failure| failure.error)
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
