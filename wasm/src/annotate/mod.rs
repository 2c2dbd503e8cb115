//! What the Annotate view calls.
