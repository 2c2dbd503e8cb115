//! A tagger's weights by name, for people to read.

use super::chain::ChainTagger;
use super::labels::Labels;
use super::scorer::Scorer;
use crate::Result;
use crate::error::fail;
use crate::features::tokens::Viewed;
use crate::model::{Evidence, Table};
use crate::prelude::*;
use crate::text::{Sentence, Token};

/// The `top` items of greatest weight, and a table row for each.
fn strongest<T>(mut items: Vec<(f32, T)>, top: usize, cells: impl Fn(T) -> Vec<String>) -> Vec<Vec<String>> {
    items.sort_by(|left, right| right.0.total_cmp(&left.0));
    items
        .into_iter()
        .take(top)
        .map(|(weight, item)| [cells(item), vec![format!("{weight:.3}")]].concat())
        .collect()
}

impl Scorer {
    /// Its size, its templates and its `top` strongest features.
    pub(crate) fn describe(&self, labels: &Labels, top: usize) -> Vec<Table> {
        let (dictionary, templates) = (&self.dictionary, self.dictionary.templates());
        let is_label = |cell: usize| cell % self.layout.stride < labels.len();
        let weights_of = |id| {
            self.weights_of(id)
                .filter(|(cell, _)| is_label(*cell))
                .map(move |(cell, weight)| (weight, (id, cell)))
        };
        let weights: Vec<_> = (0..dictionary.len() as u32).flat_map(weights_of).collect();
        let mut counts = vec![0usize; templates.list.len() + 1];
        weights.iter().for_each(|(_, (id, _))| counts[dictionary.template_of(*id)] += 1);
        let names = templates.list.iter().map(|template| templates.spell(template, &[]));
        let names = names.chain(templates.ready_made.then(|| "attributes".into()));
        let sizes = names.zip(counts).map(|(name, count)| vec![name, count.to_string()]).collect();
        let features = strongest(weights, top, |(id, cell)| {
            let name = |label: usize| &labels.names()[label];
            let (previous, label) = (cell / self.layout.stride, name(cell % self.layout.stride));
            let label = if dictionary.is_on_pairs(id) {
                format!("{} → {label}", name(previous))
            } else {
                label.to_string()
            };
            vec![dictionary.name(id), label]
        });
        vec![
            Table::new("Templates", &["template", "weights"], sizes),
            Table::new("Strongest features", &["feature", "label", "weight"], features),
        ]
    }

    /// What each attribute of a token gives to a label, or to that label after `previous`.
    pub(crate) fn explain(
        &self,
        tokens: &[Token],
        token: usize,
        previous: Option<usize>,
        label: usize,
    ) -> Vec<Evidence> {
        let mut evidence = Vec::new();
        self.dictionary.find_all(tokens, &mut Viewed::default(), |position, id, value| {
            let pair = previous.map(|previous| previous * self.layout.stride + label);
            let wanted = if self.dictionary.is_on_pairs(id) { pair } else { Some(label) };
            let weights = self.weights_of(id).filter(|(cell, _)| position == token && Some(*cell) == wanted);
            evidence.extend(
                weights.map(|(_, weight)| Evidence {
                    feature: self.dictionary.name(id),
                    weight: value * weight,
                }),
            );
        });
        evidence
    }
}

pub(super) fn tables(tagger: &ChainTagger, top: usize) -> Vec<Table> {
    let ChainTagger { labels, scorer, .. } = tagger;
    let places = || (0..labels.len()).map(Some).chain([None]);
    let pairs = places().flat_map(|from| places().map(move |to| (from, to)));
    let allowed = pairs.filter(|&(from, to)| labels.allows(from, to));
    let weighted =
        allowed.filter_map(|(from, to)| Some((transition(tagger, from, to)?, (from, to)))).collect();
    let name =
        |label: Option<usize>, edge: &str| label.map_or(edge, |label| &labels.names()[label]).to_string();
    let rows = strongest(weighted, top, |(from, to)| vec![name(from, "<start>"), name(to, "<end>")]);
    let mut tables = scorer.describe(labels, top);
    tables.insert(1, Table::new("Transitions", &["from", "to", "weight"], rows));
    if let Some(reranker) = &tagger.reranker {
        let named = reranker.weights.iter().zip(reranker.families.names());
        let mut rows: Vec<_> = named.filter(|(weight, _)| **weight != 0.0).collect();
        rows.sort_by(|left, right| right.0.abs().total_cmp(&left.0.abs()));
        let rows =
            rows.into_iter().take(top).map(|(weight, name)| vec![name, format!("{weight:.3}")]).collect();
        tables.push(Table::new("Non-local features", &["feature", "weight"], rows));
    }
    tables
}

fn transition(tagger: &ChainTagger, from: Option<usize>, to: Option<usize>) -> Option<f32> {
    let layout = &tagger.scorer.layout;
    let (row, label) = match (from, to) {
        (_, Some(to)) => (from.unwrap_or(layout.labels), to),
        (from, None) => (layout.labels + 1, from?),
    };
    Some(tagger.scorer.weights[row * layout.stride + label])
}

pub(super) fn explain(tagger: &ChainTagger, sentence: &Sentence, token: usize) -> Result<Vec<Evidence>> {
    let labels = &tagger.labels;
    let Some(path) = labels.path(sentence.values(&labels.target)) else {
        fail!(BadData, "the sentence must hold this model's labels before they can be explained")
    };
    let head = || (sentence.tokens[token].head? as usize).checked_sub(1);
    let before = if tagger.decoding.over_tree { head() } else { token.checked_sub(1) };
    let (previous, label) = (
        before.and_then(|before| path.get(before)).map(|&label| usize::from(label)),
        usize::from(path[token]),
    );
    let mut evidence = tagger.scorer.explain(&sentence.tokens, token, previous, label);
    let feature = format!("after {}", previous.map_or("<start>", |previous| &labels.names()[previous]));
    evidence.extend(transition(tagger, previous, Some(label)).map(|weight| Evidence { feature, weight }));
    evidence.sort_by(|left, right| right.weight.abs().total_cmp(&left.weight.abs()));
    Ok(evidence)
}
