//! The best path through a lattice.

use super::lattice::{BANNED, Label, Lattice};
use crate::math::rows::{max_rows, row_max};
use crate::math::simd::{Simd, SimdBase, add_row, load, vectorized, vectors_mut};
use crate::prelude::*;

/// Holds the trellis, which A* and the lessons read after a run.
#[derive(Default)]
pub(crate) struct Viterbi {
    /// For each position and label, the score of the best path that ends there, less `offsets[position]`.
    pub(crate) trellis: Vec<f32>,
    /// For each position, the score of the best path up to it. Taking it out keeps long documents precise.
    pub(crate) offsets: Vec<f64>,
}

impl Viterbi {
    /// Fills `path` and returns its score, or `None` if the constraints leave no path. Ties go to lower labels.
    pub(crate) fn decode(&mut self, lattice: &Lattice, path: &mut Vec<Label>) -> Option<f64> {
        let score = self.forward(lattice)?;
        path.clear();
        path.resize(lattice.len(), 0);
        self.trace_back(lattice, path, lattice.len());
        Some(score)
    }

    pub(super) fn forward(&mut self, lattice: &Lattice) -> Option<f64> {
        self.trellis.clear();
        self.trellis.resize(lattice.nodes.len(), BANNED);
        self.offsets.clear();
        vectorized!(simd => self.fill(simd, lattice))
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, lattice: &Lattice) -> Option<f64> {
        let Lattice { labels, stride, .. } = *lattice;
        let mut total = 0.0;
        for position in 0..lattice.len() {
            let (earlier, later) = self.trellis.split_at_mut(position * stride);
            let row = &mut later[..stride];
            if lattice.matrix_at[position] == Lattice::FREE {
                row.fill(0.0);
            } else {
                let previous = earlier[earlier.len() - stride..][..labels].iter().enumerate();
                max_rows(
                    simd,
                    row,
                    lattice.matrix(position),
                    previous.map(|(label, score)| (label * stride, *score)),
                );
            }
            add_row(simd, row, lattice.node(position));
            let best = row_max(simd, row);
            if !best.is_finite() {
                return None;
            }
            for lanes in vectors_mut(row) {
                (load(simd, lanes) - best).store_array(lanes);
            }
            total += f64::from(best);
            self.offsets.push(total);
        }
        Some(total)
    }

    /// For each label at `position`, its trellis score plus its link to the label that `path` has next.
    #[inline]
    pub(crate) fn candidates<'a>(
        &'a self,
        lattice: &'a Lattice,
        path: &[Label],
        position: usize,
    ) -> impl Iterator<Item = f32> + use<'a> {
        let links = match path.get(position + 1) {
            Some(&next) => &lattice.matrix(position + 1)[usize::from(next)..],
            None => &lattice.matrices[Lattice::FREE as usize * lattice.matrix_len()..],
        };
        let scores = &self.trellis[position * lattice.stride..][..lattice.labels];
        scores.iter().enumerate().map(move |(label, score)| score + links[label * lattice.stride])
    }

    /// Fills `path[..end]` with the best way into `path[end..]`.
    /// Finding each predecessor again here is cheaper than recording them all on the way forward.
    pub(super) fn trace_back(&self, lattice: &Lattice, path: &mut [Label], end: usize) {
        for position in (0..end).rev() {
            path[position] = first_max(self.candidates(lattice, path, position)).0 as Label;
        }
    }
}

/// The place and value of the first greatest score.
#[inline]
pub(super) fn first_max(scores: impl Iterator<Item = f32>) -> (usize, f32) {
    scores
        .enumerate()
        .fold((0, BANNED), |best, (index, score)| if score > best.1 { (index, score) } else { best })
}
