//! Taggers, dependency parsers and their learners, with no need of an operating system.
//!
//! Read a corpus with [`formats`], train on it with [`learn`], apply the resulting [`model::Model`] to
//! [`text::Document`]s, and score them with [`eval`].
#![no_std]
#![warn(missing_docs)]

extern crate alloc;
#[cfg(any(test, feature = "std"))]
extern crate std;

// Each module imports only from those above it.
mod prelude;

mod error;

pub mod limits;

mod math;

pub mod text;

pub mod formats;

pub mod eval;

mod features;

mod decode;

// For the benchmarks alone, and no part of the stable interface.
#[doc(hidden)]
pub mod kernels;

pub mod model;

pub mod learn;

// For the site alone, and no part of the stable interface.
#[cfg(feature = "lessons")]
#[doc(hidden)]
pub mod lessons;

pub use error::{Diagnostic, Error, ErrorCode, Result};
