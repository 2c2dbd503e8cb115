//! Work spread over threads where there are any. Results never depend on how many.

use crate::prelude::*;
#[cfg(feature = "threads")]
use rayon::prelude::*;

/// How many pieces of work can run at once. Use it to split work, never to order a sum.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "threads")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "threads"))]
    1
}

/// Applies `work` to each item, and returns the results in the items' order.
pub(crate) fn map<T: Send, R: Send>(
    items: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> R + Sync + Send,
) -> Vec<R> {
    #[cfg(feature = "threads")]
    if threads() > 1 {
        return items.into_iter().collect::<Vec<_>>().into_par_iter().map(work).collect();
    }
    items.into_iter().map(work).collect()
}
