//! What the Train and Learn views call.

mod dataset;
mod traces;
