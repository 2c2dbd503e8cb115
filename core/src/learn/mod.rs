//! Learners, each a resumable `step(budget)` that reports progress. Nothing here knows of files or clocks.

pub(crate) mod chain;
mod cluster;
mod dev;
pub(crate) mod history;
mod job;
mod learner;
pub(crate) mod lexicons;
mod online;
pub(crate) mod optimize;
mod options;
pub(crate) mod parse;
mod passes;
mod pipeline;
mod tagging;
mod training;

pub use cluster::Clustering;
pub use job::{Attachment, Job, Task};
pub use learner::{LearnerSpec, Progress};
pub use online::{Apprentice, Goal};
pub use options::{OptionKind, OptionSpec};
pub use parse::ArcCounts;
pub use training::Training;

/// Every learner. The first of each task is that task's default.
pub fn learners() -> impl Iterator<Item = &'static LearnerSpec> {
    [chain::LEARNERS, history::LEARNERS, parse::LEARNERS, pipeline::LEARNERS].into_iter().flatten().copied()
}
