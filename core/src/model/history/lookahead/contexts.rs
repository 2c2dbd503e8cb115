//! The features that look at the labels around a word. Each has a weight for every label of the word itself.

use crate::Result;
use crate::decode::chain::Label;
use crate::decode::history::{EDGE, OPEN};
use crate::error::fail;
use crate::features::interner::Interner;
use crate::features::word::push_lower;
use crate::limits::MAX_WEIGHTS;
use crate::math::simd::{add_row, padded, vectorized};
use crate::model::history::Grammar;
use crate::prelude::*;
use crate::text::{Text, Token, composed};
use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

/// The number of a word that has no features of its own.
const RARE: u32 = u32::MAX;

/// The offsets of the labels that each kind of context joins, and of its word if it has one.
/// Model files hold kinds by position.
const KINDS: [(&[isize], Option<isize>); 11] = [
    (&[-1], None),
    (&[1], None),
    (&[-2], None),
    (&[2], None),
    (&[-2, -1], None),
    (&[1, 2], None),
    (&[-1, 1], None),
    (&[-1], Some(0)),
    (&[1], Some(0)),
    (&[-1], Some(-1)),
    (&[1], Some(1)),
];

/// A kind in the top byte, a label in the next two, and below them a second label or a word.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Context(u64);

impl Context {
    /// Visits the contexts of a word whose labels are all decided. `words` come from [`Words::numbers`].
    #[inline(always)]
    pub(crate) fn each(position: usize, state: &[Label], words: &[u32], mut visit: impl FnMut(Self)) {
        let label = |offset: isize| state.get(position.wrapping_add_signed(offset)).copied().unwrap_or(EDGE);
        for (kind, (offsets, word)) in KINDS.into_iter().enumerate() {
            let first = label(offsets[0]);
            let second = match (offsets.get(1), word) {
                _ if first == OPEN => continue,
                (Some(&offset), _) if label(offset) == OPEN => continue,
                (Some(&offset), _) => u32::from(label(offset)),
                (None, Some(offset)) => {
                    words.get(position.wrapping_add_signed(offset)).copied().unwrap_or(RARE)
                }
                (None, None) => 0,
            };
            if second != RARE {
                visit(Self((kind as u64) << 48 | u64::from(first) << 32 | u64::from(second)));
            }
        }
    }

    /// As a person would read it.
    pub(super) fn name(self, grammar: &Grammar, words: &Words) -> String {
        let (offsets, word) = KINDS[(self.0 >> 48) as usize];
        let values = [(self.0 >> 32) as Label as usize, self.0 as u32 as usize];
        let labels = offsets
            .iter()
            .zip(values)
            .map(|(offset, label)| format!("label[{offset}]={}", grammar.name(label)));
        let word =
            word.zip(words.0.names().get(values[1])).map(|(offset, word)| format!("lower[{offset}]={word}"));
        labels.chain(word).collect::<Vec<_>>().join(" ")
    }
}

/// The words, in lower case, that are common enough to have contexts of their own.
#[derive(Clone, Default)]
pub(crate) struct Words(pub(super) Interner);

impl Words {
    pub(crate) fn common<'a>(tokens: impl Iterator<Item = &'a Token>) -> Self {
        const LEAST_COUNT: u32 = 3;
        let (mut all, mut counts, mut buffer) = (Interner::default(), Vec::new(), String::new());
        for token in tokens {
            let number = all.intern(lower(token, &mut buffer)) as usize;
            counts.resize(all.names().len(), 0);
            counts[number] += 1;
        }
        let common = all.names().iter().zip(counts).filter(|(_, count)| *count >= LEAST_COUNT);
        Self(common.map(|(word, _)| Text::clone(word)).collect())
    }

    pub(crate) fn numbers(&self, tokens: &[Token]) -> Vec<u32> {
        let mut buffer = String::new();
        tokens.iter().map(|token| self.0.get(lower(token, &mut buffer)).unwrap_or(RARE)).collect()
    }
}

fn lower<'a>(token: &Token, buffer: &'a mut String) -> &'a str {
    buffer.clear();
    push_lower(&composed(&token.form), buffer);
    buffer
}

/// Where the row of each context starts in a vector of weights.
#[derive(Clone)]
pub(crate) struct ContextRows {
    stride: usize,
    starts: HashMap<Context, u32>,
    /// In the order of their rows.
    contexts: Vec<Context>,
}

/// Each context with its labels and their weights, in units of `1 / PRECISION`.
#[derive(Serialize, Deserialize)]
pub(crate) struct StoredContexts(Vec<(Context, Vec<(Label, i32)>)>);

/// A power of two, so that scores are sums without rounding. A perceptron's step is 1.
const PRECISION: f32 = 64.0;

impl ContextRows {
    pub(crate) fn new(labels: usize) -> Self {
        Self { stride: padded(labels), starts: HashMap::new(), contexts: Vec::new() }
    }

    /// The number of weights.
    pub(crate) fn len(&self) -> usize {
        self.contexts.len() * self.stride
    }

    pub(super) fn find(&self, context: Context) -> Option<usize> {
        self.starts.get(&context).map(|&start| start as usize)
    }

    /// The start of a context's row, which is added at the end if it has none.
    pub(crate) fn intern(&mut self, context: Context) -> Result<usize> {
        if let Some(start) = self.find(context) {
            return Ok(start);
        }
        let start = self.len();
        if start >= MAX_WEIGHTS {
            fail!(
                Limit,
                "the model needs more than the limit of {MAX_WEIGHTS} weights for its label contexts"
            );
        }
        self.starts.insert(context, start as u32);
        self.contexts.push(context);
        Ok(start)
    }

    /// Adds to `row` the weights of a word's contexts.
    #[inline]
    pub(crate) fn add_scores(
        &self,
        weights: &[f32],
        position: usize,
        state: &[Label],
        words: &[u32],
        row: &mut [f32],
    ) {
        vectorized!(simd => Context::each(position, state, words, #[inline(always)] |context| {
            if let Some(start) = self.find(context) {
                add_row(simd, row, &weights[start..]);
            }
        }));
    }

    pub(super) fn rows<'a>(&'a self, weights: &'a [f32]) -> impl Iterator<Item = (Context, &'a [f32])> {
        self.contexts.iter().copied().zip(weights.chunks_exact(self.stride))
    }

    pub(crate) fn store(&self, weights: &[f32]) -> StoredContexts {
        let whole = |row: &[f32]| -> Vec<(Label, i32)> {
            let values = row.iter().map(|weight| libm::roundf(weight * PRECISION) as i32);
            (0..).zip(values).filter(|(_, value)| *value != 0).collect()
        };
        let mut rows: Vec<_> = self.rows(weights).map(|(context, row)| (context, whole(row))).collect();
        rows.retain(|(_, row)| !row.is_empty());
        rows.sort_unstable_by_key(|(context, _)| *context);
        StoredContexts(rows)
    }

    pub(super) fn load(stored: &StoredContexts, labels: usize) -> Result<(Self, Vec<f32>)> {
        let mut rows = Self::new(labels);
        for (context, row) in &stored.0 {
            if context.0 >> 48 >= KINDS.len() as u64
                || row.iter().any(|(label, _)| usize::from(*label) >= labels)
            {
                fail!(BadModel, "the model is damaged: a label context names what is not there");
            }
            rows.intern(*context)?;
        }
        let mut weights = vec![0.0; rows.len()];
        for (context, row) in &stored.0 {
            let start = rows.intern(*context)?;
            row.iter()
                .for_each(|&(label, value)| weights[start + usize::from(label)] = value as f32 / PRECISION);
        }
        Ok((rows, weights))
    }
}
