//! Decoders that label one word at a time, from the decisions made so far.
