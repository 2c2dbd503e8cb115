//! `kakari reproduce`: reruns an experiment, and prints its results beside the published ones.

mod chains;
mod history;
mod lab;
mod parsing;

use anyhow::{Result, bail};
use lab::Lab;
use std::path::PathBuf;

/// One named experiment.
struct Experiment {
    name: &'static str,
    /// One line on what it measures.
    about: &'static str,
    run: fn(&Lab) -> Result<()>,
}

fn experiments() -> impl Iterator<Item = &'static Experiment> {
    [chains::EXPERIMENTS, history::EXPERIMENTS, parsing::EXPERIMENTS].into_iter().flatten()
}

/// Rerun an experiment from the papers, and print its table
#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The experiment; leave it out to list them
    name: Option<String>,
    /// The folder that holds conll2000/, ud-en-ewt/ and the other corpora
    #[arg(long, value_name = "DIR", default_value = "../shared/corpora")]
    corpora: PathBuf,
    /// Use the first tenth of each corpus: a check that the experiment runs, and no more
    #[arg(long)]
    quick: bool,
}

impl Arguments {
    pub(crate) fn run(self) -> Result<()> {
        let Some(name) = self.name else {
            let rows: Vec<_> = experiments().map(|it| vec![it.name.into(), it.about.into()]).collect();
            return Ok(crate::table::print("Experiments", &["Name", "What it measures"], &rows)?);
        };
        let Some(experiment) = experiments().find(|experiment| experiment.name == name) else {
            let names: Vec<_> = experiments().map(|experiment| experiment.name).collect();
            bail!("`{name}` is not an experiment; the experiments are {}", names.join(", "));
        };
        (experiment.run)(&Lab { corpora: self.corpora, quick: self.quick })
    }
}
