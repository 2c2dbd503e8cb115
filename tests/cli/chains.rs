//! Taggers that decode a whole chain.
