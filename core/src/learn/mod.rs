//! Learners, each a resumable `step(budget)` that reports progress. Nothing here knows of files or clocks.

mod chain;
mod dev;
mod history;
mod job;
mod learner;
mod optimize;
mod options;
mod parse;
mod pipeline;
mod training;

pub use job::{Attachment, Job, Task};
pub use learner::{LearnerSpec, Progress};
pub use options::{OptionKind, OptionSpec};
pub use parse::ArcCounts;
pub use training::Training;

/// Every learner. The first of each task is that task's default.
pub fn learners() -> impl Iterator<Item = &'static LearnerSpec> {
    [chain::LEARNERS, history::LEARNERS, parse::LEARNERS, pipeline::LEARNERS].into_iter().flatten().copied()
}
