//! Sizes past which Kakari refuses its input.

/// Labels in one model.
pub const MAX_LABELS: usize = 2_000;
/// Weights in one stage of a model.
pub const MAX_WEIGHTS: usize = 250_000_000;
/// Bytes in a model file once it is unpacked.
pub const MAX_MODEL_BYTES: usize = 1 << 30;
/// Entries in an n-best list.
pub const MAX_NBEST: usize = 100_000;
