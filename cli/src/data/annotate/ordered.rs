//! Parallel work on a stream, with its order kept and one item a thread in memory.

use anyhow::Result;
use std::sync::{Condvar, Mutex, PoisonError};

struct Turn<Emit> {
    next: usize,
    emit: Emit,
    /// Set by the first failure in the stream's order, after which nothing is emitted.
    outcome: Option<Result<()>>,
}

/// Each thread takes an item, works on it, and waits for its turn to emit the result.
pub(super) fn run<Item, Done>(
    items: impl Iterator<Item = Item> + Send,
    work: impl Fn(Item) -> Result<Done> + Sync,
    emit: impl FnMut(&mut Done) -> Result<()> + Send,
) -> Result<()> {
    let items = Mutex::new(items.fuse().enumerate());
    let (turn, changed) = (Mutex::new(Turn { next: 0, emit, outcome: None }), Condvar::new());
    rayon::broadcast(|_| {
        let _guard = ReleaseOnPanic { turn: &turn, changed: &changed };
        loop {
            let Some((number, item)) = items.lock().ok().and_then(|mut items| items.next()) else { return };
            let done = work(item);
            let is_early = |turn: &mut Turn<_>| turn.next != number && turn.outcome.is_none();
            let Some(mut turn) = turn
                .lock()
                .and_then(|turn| changed.wait_while(turn, is_early))
                .ok()
                .filter(|turn| turn.outcome.is_none())
            else {
                return;
            };
            // The result is freed after the turn has passed on.
            let emitted = done.and_then(|mut done| (turn.emit)(&mut done).map(|()| done));
            turn.next += 1;
            changed.notify_all();
            match emitted {
                Ok(_done) => drop(turn),
                Err(error) => return turn.outcome = Some(Err(error)),
            }
        }
    });
    turn.into_inner().unwrap_or_else(PoisonError::into_inner).outcome.unwrap_or(Ok(()))
}

/// Keeps the other threads from waiting for ever on the turn of one that has panicked.
struct ReleaseOnPanic<'a, Emit> {
    turn: &'a Mutex<Turn<Emit>>,
    changed: &'a Condvar,
}

impl<Emit> Drop for ReleaseOnPanic<'_, Emit> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.turn.lock().unwrap_or_else(PoisonError::into_inner).outcome.get_or_insert(Ok(()));
            self.changed.notify_all();
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn keeps_the_order_and_stops_at_the_first_failure() {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap();
        let mut seen = Vec::new();
        let work = |item: u32| if item % 300 == 299 { anyhow::bail!("item {item}") } else { Ok(item) };
        let emit = |item: &mut u32| {
            seen.push(*item);
            Ok(())
        };
        let outcome = pool.install(|| super::run(0.., work, emit));
        assert_eq!(outcome.unwrap_err().to_string(), "item 299");
        assert_eq!(seen, (0..299).collect::<Vec<_>>());
    }
}
