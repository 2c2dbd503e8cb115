//! Reading corpora, and writing files whole or not at all.

mod input;
mod memory;
mod output;

pub(crate) use input::{ReadFlags, Warnings, format_parser, read_corpus};
pub(crate) use output::Output;
