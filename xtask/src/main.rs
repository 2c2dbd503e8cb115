//! `cargo xtask`: the project's tasks, each of which does its own set-up.

mod bench;
mod setup;
mod shell;
mod site;
mod test;
mod wasm;

use clap::{Parser, Subcommand};
use std::process::ExitCode;
use wasm::Profile;

/// Builds, serves, tests and measures Kakari. Each task installs what it needs.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Arguments {
    #[command(subcommand)]
    task: Task,
    /// Builds the WebAssembly module incrementally: ready sooner, but larger and slower
    #[arg(long, global = true)]
    quick: bool,
}

#[derive(Subcommand)]
enum Task {
    /// Serves the site on this machine
    Serve {
        /// Passed to Vite, as in `-- --port 8000 --open`
        #[arg(last = true)]
        vite: Vec<String>,
    },
    /// Runs every check and test, or one part of them
    Test {
        part: Option<test::Part>,
        /// Passed to the part's test runner, as in `test browser -- analyze`
        #[arg(last = true, requires = "part")]
        runner: Vec<String>,
    },
    /// Writes dist/site/, dist/kakari.html and dist/kakari.tgz
    Dist,
    /// Rebuilds the site's WebAssembly module, which a running `serve` then reloads
    Wasm,
    /// Measures Kakari beside its peers
    Bench(bench::Arguments),
}

fn main() -> ExitCode {
    let Arguments { task, quick } = Arguments::parse();
    let profile = if quick { Profile::Quick } else { Profile::Release };
    let result = match task {
        Task::Serve { vite } => site::serve(profile, &vite),
        Task::Test { part, runner } => test::run(part, profile, &runner),
        Task::Dist => site::dist(profile),
        Task::Wasm => wasm::build_for_site(profile),
        Task::Bench(arguments) => bench::run(&arguments),
    };
    result.map_or_else(
        |error| {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}
