//! What every experiment needs: corpora, training, annotation, a clock and tables.

use crate::progress;
use anyhow::{Result, ensure};
use kakari_core::learn::Job;
use kakari_core::model::{Model, Request};
use kakari_core::text::Document;
use std::path::PathBuf;
use std::time::Instant;

/// The setting in which an experiment runs.
pub(super) struct Lab {
    pub(super) corpora: PathBuf,
    /// Whether corpora are cut to a tenth. An experiment may cut its own work too.
    pub(super) quick: bool,
}

impl Lab {
    /// The path of a file such as `conll2000/train.txt`, which must exist.
    pub(super) fn path(&self, name: &str) -> Result<PathBuf> {
        let path = self.corpora.join(name);
        ensure!(
            path.exists(),
            "{} is missing; give the folder that holds {name} as --corpora",
            path.display()
        );
        Ok(path)
    }

    /// Reads a corpus such as `conll2000/train.txt`.
    pub(super) fn corpus(&self, name: &str) -> Result<Vec<Document>> {
        let mut documents = crate::files::read_corpus(&self.path(name)?)?;
        if self.quick {
            let mut room = documents.iter().map(|document| document.sentences.len()).sum::<usize>() / 10 + 1;
            documents.retain_mut(|document| {
                document.sentences.truncate(room);
                room -= document.sentences.len();
                !document.sentences.is_empty()
            });
        }
        Ok(documents)
    }

    /// Trains under a progress bar, after saying what is being trained.
    pub(super) fn train(&self, title: &str, job: Job) -> Result<Model> {
        progress::note(format_args!("training {title}"));
        progress::train(job)
    }

    /// A copy of `gold` with the model's answers in place of the gold ones.
    pub(super) fn annotate(&self, model: &Model, gold: &[Document]) -> Result<Vec<Document>> {
        let mut predicted = gold.to_vec();
        for document in &mut predicted {
            progress::warn(model.annotate(document, &Request::default())?);
        }
        Ok(predicted)
    }

    /// The result of `work`, and the seconds that it took.
    pub(super) fn time<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
        let start = Instant::now();
        Ok((work()?, start.elapsed().as_secs_f64()))
    }

    /// Prints a Markdown table on standard output.
    pub(super) fn table(&self, title: &str, columns: &[&str], rows: &[Vec<String>]) -> Result<()> {
        let caveat = if self.quick { " (--quick: a tenth of the data)" } else { "" };
        Ok(crate::table::print(&format!("{title}{caveat}"), columns, rows)?)
    }
}
