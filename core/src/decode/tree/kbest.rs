//! The k best trees of either family, by Lawler's partition: it needs only the best tree under constraints.

use super::{BANNED, Family, Parts};
use crate::prelude::*;
use alloc::collections::VecDeque;

/// A set of trees, and the best of them.
struct Subset {
    heads: Vec<u32>,
    score: f64,
    /// All its trees agree with `heads` on this many words from the start.
    fixed: usize,
    /// The heads that the next word may not take.
    banned: Vec<u32>,
}

impl Family {
    /// Up to `k` trees with their scores, the best first.
    pub(crate) fn k_best(self, parts: &Parts, scores: &[f32], k: usize) -> Vec<(Vec<u32>, f64)> {
        let subset = |heads: Vec<u32>, fixed, banned| Subset {
            score: parts.score(scores, &heads),
            heads,
            fixed,
            banned,
        };
        let mut arcs_into = vec![Vec::new(); parts.words()];
        for (number, arc) in parts.arcs().iter().enumerate() {
            arcs_into[arc.dependent as usize - 1].push((number, arc.head));
        }
        let mut found = Vec::new();
        let mut queue: VecDeque<_> =
            self.best(parts, scores).map(|best| subset(best, 0, Vec::new())).into_iter().collect();
        while let Some(Subset { heads, score, fixed, mut banned }) =
            queue.pop_front().filter(|_| found.len() < k)
        {
            let wanted = k - found.len() - 1;
            let mut narrowed = scores.to_vec();
            // The rest of the subset falls apart by the first word at which a tree differs from `heads`.
            for (word, arcs) in arcs_into.iter().enumerate().take_while(|_| wanted > 0) {
                if word >= fixed {
                    banned.push(heads[word]);
                    arcs.iter()
                        .filter(|(_, head)| banned.contains(head))
                        .for_each(|(arc, _)| narrowed[*arc] = BANNED);
                    let has_choice = arcs.iter().any(|(arc, _)| narrowed[*arc] != BANNED);
                    let banned = core::mem::take(&mut banned);
                    if let Some(best) = has_choice.then(|| self.best(parts, &narrowed)).flatten() {
                        let next = subset(best, word, banned);
                        queue.insert(queue.partition_point(|other| other.score >= next.score), next);
                        queue.truncate(wanted);
                    }
                }
                for &(arc, head) in arcs {
                    narrowed[arc] = if head == heads[word] { scores[arc] } else { BANNED };
                }
            }
            found.push((heads, score));
        }
        found
    }
}
