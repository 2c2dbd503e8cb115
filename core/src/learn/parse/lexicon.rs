//! Lemmas and FEATS for unlabelled text that has none.

use super::tagging::tag_fields;
use crate::math::sort;
use crate::prelude::*;
use crate::text::{Field, Sentence, Text, Token};
use alloc::collections::BTreeMap;
use hashbrown::HashMap;

/// The commonest lemma or FEATS of each tagged word of the treebank, and the commonest FEATS of each tag.
pub(super) struct Lexicon {
    field: Field,
    tags: Vec<Field>,
    commonest: HashMap<[Text; 3], Text>,
}

impl Lexicon {
    pub(super) fn new(sentences: &[Sentence], field: &Field, fields: &[Field]) -> Self {
        let mut lexicon = Self {
            field: field.clone(),
            tags: tag_fields(fields).cloned().collect(),
            commonest: HashMap::new(),
        };
        let mut counts = BTreeMap::<_, u32>::new();
        for token in sentences.iter().flat_map(|sentence| &sentence.tokens) {
            for key in lexicon.keys(token) {
                *counts.entry((key, Text::from(token.get(field)))).or_default() += 1;
            }
        }
        let mut counts: Vec<_> = counts.into_iter().collect();
        sort::by_key(&mut counts, |(_, count)| *count);
        lexicon.commonest.extend(counts.into_iter().map(|(entry, _)| entry));
        lexicon
    }

    fn keys(&self, token: &Token) -> impl Iterator<Item = [Text; 3]> + use<> {
        let [first, second] =
            [0, 1].map(|at| self.tags.get(at).map_or(Text::new(), |tag| token.get(tag).into()));
        let by_tags = (self.field == Field::Feats).then(|| [Text::new(), first.clone(), second.clone()]);
        [[token.form.to_lowercase(), first, second]].into_iter().chain(by_tags)
    }

    /// Fills the field in sentences that are tagged. An unknown word is its own lemma.
    pub(super) fn fill(&self, sentences: &mut [Sentence]) {
        for token in sentences.iter_mut().flat_map(|sentence| &mut sentence.tokens) {
            let known = self.keys(token).find_map(|key| self.commonest.get(&key).cloned());
            let unknown = || if self.field == Field::Lemma { token.form.clone() } else { Text::new() };
            token.set(&self.field, known.unwrap_or_else(unknown));
        }
    }
}
