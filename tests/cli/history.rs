//! Taggers that decide one label at a time.
