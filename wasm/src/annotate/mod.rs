//! What the Annotate view calls.

mod apprentice;
mod files;
mod marks;
mod review;
