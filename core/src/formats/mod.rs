//! Bytes to documents and back, with diagnostics.
