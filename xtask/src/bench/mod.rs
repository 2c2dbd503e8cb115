//! Measures Kakari beside its peers. The measuring itself is in tests/bench.

use crate::shell::{Run, command, path};
use crate::wasm::Profile;
use crate::{setup, site};
use anyhow::{Context, Result};
use clap::ValueEnum;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// The vector kernels over scalar code
    Simd,
    /// 100 iterations of L-BFGS, beside CRFsuite
    Lbfgs,
    /// The time to F1 93.6, beside CRFsuite's SGD
    Quickest,
    /// Tagging a large column file, beside CRFsuite
    Tagging,
    /// Raw text to labelled trees, beside UDPipe 1
    Pipeline,
    /// Time and memory at ten times the sentences, labels and sentence length
    Growth,
    /// The npm package, beside wink-nlp and, after `pipeline`, UDPipe 1
    Package,
    /// Training in Chromium; after `quickest`, beside CRFsuite
    Browser,
    /// The edits that Annotate saves, and how soon it answers
    Annotation,
}

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The parts to run [default: all]
    parts: Vec<Part>,
    /// The folder that holds conll2000/ and the other corpora; UDPipe's model is in peers/ beside it
    #[arg(long, value_name = "DIR", default_value = "../shared/corpora")]
    corpora: PathBuf,
    /// How many times each side runs
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    runs: u32,
}

pub(crate) fn run(Arguments { parts, corpora, runs }: &Arguments) -> Result<()> {
    let chosen = |among: &[Part]| -> Vec<Part> {
        among.iter().copied().filter(|part| parts.is_empty() || parts.contains(part)).collect()
    };
    let native = chosen(&[Part::Lbfgs, Part::Quickest, Part::Tagging, Part::Pipeline, Part::Growth]);
    let web = chosen(&[Part::Package, Part::Browser, Part::Annotation]);
    let find_corpora = || {
        corpora.canonicalize().with_context(|| format!("cannot find {}; give --corpora", corpora.display()))
    };
    let corpora = if native.is_empty() && web.is_empty() { PathBuf::new() } else { find_corpora()? };
    let shared = ["--corpora".into(), corpora.into_os_string(), "--runs".into(), runs.to_string().into()];
    // The peers' times pass from one script to the next through this folder, and must all come from this run.
    let scratch = path("target/bench");
    _ = fs::remove_dir_all(&scratch);
    fs::create_dir_all(&scratch)?;

    command("cargo").args(["build", "--release", "--bin", "kakari", "--example", "simd"]).run()?;
    if !web.is_empty() {
        setup::node_modules("tests")?;
        site::dist(Profile::Release)?;
    }
    if !chosen(&[Part::Simd]).is_empty() {
        command(path("target/release/examples/simd")).run()?;
    }
    if !native.is_empty() {
        let names = native.iter().filter_map(|part| Some(part.to_possible_value()?.get_name().to_owned()));
        let mut python = command(setup::python()?);
        python.args(["tests/bench/native.py", "--kakari", "target/release/kakari", "--scratch"]);
        python.arg(&scratch).args(&shared).args(names).run()?;
    }
    for part in web {
        let mut node = command("node");
        match part {
            Part::Package => {
                node.arg("tests/bench/package.mjs").args(&shared).args(peer_time(&scratch, "udpipe-seconds"))
            }
            Part::Browser => node
                .arg("tests/bench/browser-training.mjs")
                .args(&shared)
                .args(peer_time(&scratch, "crfsuite-seconds")),
            _ => node.arg("tests/bench/annotation.mjs").args(&shared[..2]),
        };
        node.env("KAKARI_CHROMIUM", setup::chromium()?).run()?;
    }
    Ok(())
}

/// A flag with a peer's time, if an earlier part measured it.
fn peer_time(scratch: &Path, name: &str) -> Vec<String> {
    fs::read_to_string(scratch.join(name)).map_or(Vec::new(), |seconds| vec![format!("--{name}"), seconds])
}
