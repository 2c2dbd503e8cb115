//! Scores each label of each token. All attributes that depend on one word are summed in advance.

use super::compact::SparseRows;
use super::layout::Layout;
use crate::Result;
use crate::decode::chain::Lattice;
use crate::features::tokens::{Atom, Dictionary, StoredDictionary, UNSEEN, Viewed};
use crate::math::simd::{Simd, add_row, vectorized};
use crate::prelude::*;
use crate::text::Token;
use alloc::sync::Arc;
use serde::{Deserialize, Serialize};

/// The most numbers that the sums made in advance may take, over all sources.
const PRESUMMED_BUDGET: usize = 3_000_000;

/// The templates that look at a single token of one source.
#[derive(Clone)]
struct Singles {
    source: usize,
    templates: Vec<(usize, Atom)>,
    offsets: Vec<isize>,
    /// For each of the more frequent types, a row for each offset.
    rows: Vec<f32>,
}

#[derive(Clone)]
pub(crate) struct Scorer {
    pub(crate) dictionary: Arc<Dictionary>,
    pub(crate) layout: Layout,
    /// They start with the transitions.
    pub(crate) weights: Vec<f32>,
    unit: f32,
    singles: Vec<Singles>,
    /// The other templates on single labels.
    joined: Vec<usize>,
}

/// Buffers that one sentence leaves for the next.
#[derive(Default)]
pub(crate) struct ScorerSpace {
    viewed: Viewed,
    keys: Vec<u64>,
    found: Vec<(u32, u32)>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct StoredScorer(StoredDictionary, SparseRows);

impl Scorer {
    pub(crate) fn new(dictionary: Arc<Dictionary>, labels: usize, sparse: &SparseRows) -> Result<Self> {
        let (layout, weights) = sparse.expand(&dictionary, labels)?;
        let templates = dictionary.templates();
        let blank = |source| Singles { source, templates: Vec::new(), offsets: Vec::new(), rows: Vec::new() };
        let (mut singles, mut joined) =
            ((0..templates.sources.len()).map(blank).collect::<Vec<_>>(), Vec::new());
        for (index, template) in templates.list.iter().enumerate().filter(|(_, template)| !template.on_pairs)
        {
            match template.atoms[..] {
                [atom] => singles[templates.views[atom.view].source].templates.push((index, atom)),
                _ => joined.push(index),
            }
        }
        singles.retain(|group| !group.templates.is_empty());
        let budget = PRESUMMED_BUDGET / singles.len().max(1);
        let mut scorer =
            Self { dictionary, layout, weights, unit: sparse.unit(), singles: Vec::new(), joined };
        singles.iter_mut().for_each(|group| vectorized!(simd => scorer.presum(simd, group, budget)));
        scorer.singles = singles;
        Ok(scorer)
    }

    #[inline(always)]
    fn presum<S: Simd>(&self, simd: S, group: &mut Singles, budget: usize) {
        group.offsets = group.templates.iter().map(|(_, atom)| isize::from(atom.offset)).collect();
        group.offsets.sort_unstable();
        group.offsets.dedup();
        let (stride, vocabulary) = (self.layout.stride, &self.dictionary.vocabulary);
        let width = group.offsets.len() * stride;
        let types = vocabulary.type_count(group.source).min(budget / width).max(UNSEEN as usize + 1);
        group.rows = vec![0.0; types * width];
        for &(template, atom) in &group.templates {
            let start = group.offsets.partition_point(|&offset| offset < isize::from(atom.offset)) * stride;
            let value_of = vocabulary.value_of_type(atom.view);
            for (id, rows) in group.rows.chunks_exact_mut(width).enumerate() {
                if let Some(attribute) = self.dictionary.find_single(template, value_of(id)) {
                    self.layout.add(simd, &self.weights, attribute, 1.0, &mut rows[start..][..stride]);
                }
            }
        }
    }

    /// Adds to `nodes` a row of scores for each token.
    pub(crate) fn add_scores(&self, tokens: &[Token], space: &mut ScorerSpace, nodes: &mut [f32]) {
        self.dictionary.vocabulary.view(tokens, &mut space.viewed);
        // All the look-ups come first, so that their cache misses overlap.
        space.found.clear();
        for &template in &self.joined {
            self.dictionary.find(template, &space.viewed, &mut space.keys, |position, id| {
                space.found.push((position as u32, id))
            });
        }
        vectorized!(simd => self.add_found(simd, tokens, space, nodes));
    }

    #[inline(always)]
    fn add_found<S: Simd>(&self, simd: S, tokens: &[Token], space: &ScorerSpace, nodes: &mut [f32]) {
        let stride = self.layout.stride;
        for group in &self.singles {
            self.add_singles(simd, group, &space.viewed, nodes);
        }
        for &(position, id) in &space.found {
            self.layout.add(simd, &self.weights, id, 1.0, &mut nodes[position as usize * stride..][..stride]);
        }
        if self.dictionary.templates().ready_made {
            for (token, row) in tokens.iter().zip(nodes.chunks_exact_mut(stride)) {
                for (id, value) in self.dictionary.find_ready_made(token) {
                    self.layout.add(simd, &self.weights, id, value, row);
                }
            }
        }
    }

    #[inline(always)]
    fn add_singles<S: Simd>(&self, simd: S, group: &Singles, viewed: &Viewed, nodes: &mut [f32]) {
        let stride = self.layout.stride;
        let width = group.offsets.len() * stride;
        for (place, &id) in viewed.types(group.source).iter().enumerate() {
            // The token that sees this place at a given offset.
            let seen_from = |offset: isize| {
                Some(place.wrapping_sub(viewed.reach).wrapping_add_signed(-offset))
                    .filter(|&position| position < viewed.length)
            };
            if let Some(rows) =
                group.rows.get(id as usize * width..(id as usize + 1) * width).filter(|_| id != UNSEEN)
            {
                for (index, &offset) in group.offsets.iter().enumerate() {
                    if let Some(position) = seen_from(offset) {
                        add_row(simd, &mut nodes[position * stride..][..stride], &rows[index * stride..]);
                    }
                }
                continue;
            }
            for &(template, atom) in &group.templates {
                if let Some(position) = seen_from(isize::from(atom.offset))
                    && let Some(attribute) =
                        self.dictionary.find_single(template, viewed.values(atom)[position])
                {
                    self.layout.add(
                        simd,
                        &self.weights,
                        attribute,
                        1.0,
                        &mut nodes[position * stride..][..stride],
                    );
                }
            }
        }
    }

    /// Adds the attributes on pairs of labels, for the sentence that `add_scores` saw last.
    pub(super) fn add_pair_scores(&self, space: &mut ScorerSpace, lattice: &mut Lattice, first: usize) {
        for (index, _) in
            self.dictionary.templates().list.iter().enumerate().filter(|(_, template)| template.on_pairs)
        {
            self.dictionary.find(index, &space.viewed, &mut space.keys, |position, id| {
                if lattice.parent(first + position).is_some() {
                    vectorized!(simd => self.layout.add(simd, &self.weights, id, 1.0, lattice.own_matrix(first + position)));
                }
            });
        }
    }

    /// The cell and the value of each of an attribute's weights that is not zero.
    pub(crate) fn weights_of(&self, attribute: u32) -> impl Iterator<Item = (usize, f32)> {
        let cells = self.layout.cells(attribute as usize, self.dictionary.is_on_pairs(attribute));
        cells.map(|(cell, index)| (cell, self.weights[index])).filter(|(_, weight)| *weight != 0.0)
    }

    pub(crate) fn store(&self) -> StoredScorer {
        let (dictionary, order) = self.dictionary.store(|id| self.weights_of(id).next().is_some());
        let rows = order.iter().map(|&id| self.layout.cells(id as usize, self.dictionary.is_on_pairs(id)));
        StoredScorer(dictionary, SparseRows::collect(self.unit, &self.layout, &self.weights, rows))
    }

    pub(crate) fn load(stored: StoredScorer, labels: usize) -> Result<Self> {
        Self::new(Arc::new(Dictionary::load(stored.0)?), labels, &stored.1)
    }
}
