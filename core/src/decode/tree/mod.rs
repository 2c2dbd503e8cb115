//! Decoders for dependency trees with a single root.
