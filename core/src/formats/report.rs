//! Collects what a reader has to say.

use crate::prelude::*;
use crate::{Diagnostic, Error, ErrorCode, Result};

#[derive(Default)]
pub(super) struct Report {
    /// Notes errors and reads on, leaving out what is broken, so that one run finds them all.
    pub(super) lenient: bool,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) warnings: Vec<Diagnostic>,
}

impl Report {
    pub(super) fn warn(&mut self, line: u32, message: impl Into<String>) {
        self.warnings.push(Diagnostic::new(message).at_line(line));
    }

    /// Stops the reading, unless it is lenient.
    #[cold]
    pub(super) fn error(&mut self, line: u32, message: impl Into<String>) -> Result<()> {
        let error = Error::new(ErrorCode::BadInput, message).at_line(line);
        if !self.lenient {
            return Err(error);
        }
        self.errors.push(error.diagnostic);
        Ok(())
    }
}

/// `1 column`, `2 columns`.
pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
