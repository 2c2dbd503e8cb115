//! What the Train and Learn views call.
