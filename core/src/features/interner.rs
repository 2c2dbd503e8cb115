//! Strings numbered in the order in which they were first seen.

use crate::prelude::*;
use crate::text::Text;
use hashbrown::HashMap;

#[derive(Clone, Default)]
pub(crate) struct Interner {
    ids: HashMap<Text, u32>,
    names: Vec<Text>,
}

impl Interner {
    pub(crate) fn intern(&mut self, name: &str) -> u32 {
        self.get(name).unwrap_or_else(|| self.push(name.into()))
    }

    /// Gives a name the next number, even if it has one already, so that a stored list keeps its numbering.
    fn push(&mut self, name: Text) -> u32 {
        let id = self.names.len() as u32;
        self.ids.insert(name.clone(), id);
        self.names.push(name);
        id
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<u32> {
        self.ids.get(name).copied()
    }

    pub(crate) fn names(&self) -> &[Text] {
        &self.names
    }
}

impl FromIterator<Text> for Interner {
    fn from_iter<Names: IntoIterator<Item = Text>>(names: Names) -> Self {
        let names = names.into_iter();
        let count = names.size_hint().0;
        let mut interner = Self { ids: HashMap::with_capacity(count), names: Vec::with_capacity(count) };
        names.for_each(|name| _ = interner.push(name));
        interner
    }
}
