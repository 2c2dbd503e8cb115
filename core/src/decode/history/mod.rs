//! Decoders that settle one word at a time, each decision seeing those made before it.

mod domains;
mod duels;
mod lookahead;
mod sweep;
#[cfg(test)]
mod tests;
mod vote;
mod walk;

pub(crate) use domains::{Domains, OPEN, Rules};
pub(crate) use duels::{Duels, hinge};
pub(crate) use lookahead::{MAX_DEPTH, Scores};
pub(crate) use sweep::{Direction, EDGE, History, beam, greedy};
pub(crate) use vote::{majority_chunks, tally};
pub(crate) use walk::{Ahead, Ease, Event, Order, Strategy, Walk};
