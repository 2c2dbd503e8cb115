//! Optimisers. They see a vector of weights and its gradient, and nothing of what the weights mean.

mod adagrad;
mod batch;
mod conjugate;
mod lbfgs;
#[cfg(test)]
mod tests;

pub(crate) use adagrad::AdaGrad;
pub(crate) use batch::{Advance, BatchOptimizer, Method};

/// The regulariser `l1 · Σ|w| + l2 · Σw²`, in CRFsuite's units.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Penalty {
    pub(crate) l1: f32,
    pub(crate) l2: f32,
}
