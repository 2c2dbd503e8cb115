//! Decoders for sequences whose score is a sum over labels and adjacent pairs of labels.
