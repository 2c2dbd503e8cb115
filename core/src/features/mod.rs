//! Templates compiled to integer attributes. Nothing here knows how weights are learnt.

pub(crate) mod arcs;
pub(crate) mod clusters;
pub(crate) mod interner;
pub(crate) mod lazy_rows;
pub(crate) mod non_local;
pub(crate) mod numbering;
pub(crate) mod tokens;
pub(crate) mod word;
