//! Attributes of the tokens of a sequence.
