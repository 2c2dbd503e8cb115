//! Arithmetic that gives the same bits on every platform and at every thread count.

pub(crate) mod parallel;
pub(crate) mod random;
pub(crate) mod rows;
pub(crate) mod simd;
pub(crate) mod sort;
