//! How much memory the system has left. Only Linux is asked: it ends a process that takes too much without a
//! word, where others swap.

use std::fs::read_to_string;

/// The bytes that a file may take once it is read. A third of what is free is left for the work on it.
pub(super) fn spare() -> Option<u64> {
    let kilobytes = |file, key| Some(number(file, key)? * 1024);
    let left = |limit: Option<u64>, used| Some(limit?.saturating_sub(kilobytes("/proc/self/status", used)?));
    let swap = kilobytes("/proc/meminfo", "SwapFree:").unwrap_or(0);
    let machine = kilobytes("/proc/meminfo", "MemAvailable:").map(|free| free + swap);
    let container = left(number("/sys/fs/cgroup/memory.max", ""), "VmRSS:");
    let process = left(number("/proc/self/limits", "Max address space"), "VmSize:");
    [machine, container, process].into_iter().flatten().min().map(|free| free / 3 * 2)
}

/// The number after `key` in a file; none where it says `max` or `unlimited`.
fn number(file: &str, key: &str) -> Option<u64> {
    let text = read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}
