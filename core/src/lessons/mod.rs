//! Traces of the real decoders and learners, for the lessons to replay.
