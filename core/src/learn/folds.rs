//! Cross-validation's parts of a corpus.

/// Deals numbered examples into folds. Neighbours share rare words, so they go to a fold in runs.
#[derive(Clone, Copy)]
pub(crate) struct Folds {
    pub(crate) count: usize,
    /// How many examples in a row go to one fold.
    pub(crate) run: usize,
}

impl Folds {
    /// The fold of an example. Both count from 0.
    pub(crate) fn of(self, example: usize) -> usize {
        example / self.run % self.count
    }
}
