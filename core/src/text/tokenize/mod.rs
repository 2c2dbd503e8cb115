//! Raw text split into sentences and words by rule.
