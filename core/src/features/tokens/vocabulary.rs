//! Turns the strings of a sentence into one integer for each token and view.

use super::template::{Atom, Lexicons, Source, Templates};
use crate::features::interner::Interner;
use crate::prelude::*;
use crate::text::{Text, Token, composed};

/// The first values of every view, and the first types of every source.
pub(crate) const BEFORE: u32 = 0;
pub(crate) const AFTER: u32 = 1;
pub(crate) const UNSEEN: u32 = 2;
/// Their names start with a line break, which no token holds.
pub(super) const RESERVED: [&str; 3] = ["\n<start>", "\n<end>", "\n<unseen>"];

pub(super) fn reserved_then(names: impl IntoIterator<Item = Text>) -> Interner {
    RESERVED.into_iter().map(Text::from).chain(names).collect()
}

/// The distinct strings of one source, with their views worked out in advance.
#[derive(Clone)]
pub(super) struct Types {
    pub(super) names: Interner,
    /// The views of this source.
    pub(super) views: Vec<usize>,
    /// For each type, its value in each of `views`.
    pub(super) values: Vec<u32>,
}

#[derive(Clone)]
pub(crate) struct Vocabulary {
    pub(crate) templates: Templates,
    pub(crate) lexicons: Lexicons,
    /// For each view.
    pub(super) values: Vec<Interner>,
    /// For each source.
    pub(super) types: Vec<Types>,
    /// The furthest offset of any atom.
    pub(super) reach: usize,
}

/// One sentence as integers. Each row has `reach` places before the first token and after the last.
#[derive(Default)]
pub(crate) struct Viewed {
    pub(crate) length: usize,
    pub(crate) reach: usize,
    types: Vec<u32>,
    values: Vec<u32>,
    buffer: String,
}

impl Viewed {
    fn width(&self) -> usize {
        self.length + 2 * self.reach
    }

    /// The type of each place in one source, padding included.
    pub(crate) fn types(&self, source: usize) -> &[u32] {
        &self.types[source * self.width()..][..self.width()]
    }

    /// For each token, the value that an atom sees from there.
    #[inline]
    pub(crate) fn values(&self, atom: Atom) -> &[u32] {
        let first = self.reach.wrapping_add_signed(isize::from(atom.offset));
        &self.values[atom.view * self.width() + first..][..self.length]
    }

    fn reset(&mut self, vocabulary: &Vocabulary, length: usize) {
        (self.length, self.reach) = (length, vocabulary.reach);
        let (width, reach) = (self.width(), self.reach);
        for (rows, count) in
            [(&mut self.types, vocabulary.types.len()), (&mut self.values, vocabulary.values.len())]
        {
            rows.clear();
            rows.resize(count * width, BEFORE);
            (1..=count).for_each(|row| rows[row * width - reach..row * width].fill(AFTER));
        }
    }

    #[inline]
    fn set_type(&mut self, source: usize, types: &Types, position: usize, id: u32) {
        let (width, place) = (self.width(), self.reach + position);
        self.types[source * width + place] = id;
        for (view, value) in types.views.iter().zip(&types.values[id as usize * types.views.len()..]) {
            self.values[view * width + place] = *value;
        }
    }
}

impl Vocabulary {
    /// With no types yet.
    pub(super) fn new(templates: Templates, lexicons: Lexicons, values: Vec<Interner>) -> Self {
        let types_of = |source| {
            let views: Vec<usize> =
                (0..values.len()).filter(|&view| templates.views[view].source == source).collect();
            let values = [BEFORE, AFTER, UNSEEN].iter().flat_map(|&id| vec![id; views.len()]).collect();
            Types { names: reserved_then([]), views, values }
        };
        let types = (0..templates.sources.len()).map(types_of).collect();
        let atoms = templates.list.iter().flat_map(|template| &template.atoms);
        let reach = atoms.map(|atom| usize::from(atom.offset.unsigned_abs())).max().unwrap_or(0);
        Self { templates, lexicons, values, types, reach }
    }

    /// Works out the views of a string in advance. With `grow`, values that are new get numbers.
    pub(super) fn add_type(&mut self, source: usize, name: &str, grow: bool, buffer: &mut String) -> u32 {
        let types = &mut self.types[source];
        if let Some(id) = types.names.get(name) {
            return id;
        }
        let word = composed(name);
        for &view in &types.views {
            let value = self.templates.views[view].transform.apply(&word, &self.lexicons.clusters, buffer);
            let values = &mut self.values[view];
            types.values.push(if grow { values.intern(value) } else { values.get(value).unwrap_or(UNSEEN) });
        }
        types.names.intern(name)
    }

    /// Numbers every string of a sentence, and appends each token's type to the list of its source.
    pub(super) fn learn(&mut self, tokens: &[Token], types: &mut [Vec<u32>]) {
        let mut buffer = String::new();
        for (source, types) in types.iter_mut().enumerate() {
            let (kind, marks) = (self.templates.sources[source].clone(), self.marks(source, tokens));
            for (position, token) in tokens.iter().enumerate() {
                types.push(self.add_type(
                    source,
                    string_of(&kind, token, &marks, position),
                    true,
                    &mut buffer,
                ));
            }
        }
    }

    /// Views the sentence at `tokens` in the lists that `learn` made.
    pub(super) fn view_learnt(
        &self,
        types: &[Vec<u32>],
        tokens: core::ops::Range<usize>,
        viewed: &mut Viewed,
    ) {
        viewed.reset(self, tokens.len());
        for (source, ids) in types.iter().enumerate() {
            for (position, id) in ids[tokens.clone()].iter().enumerate() {
                viewed.set_type(source, &self.types[source], position, *id);
            }
        }
    }

    pub(crate) fn view(&self, tokens: &[Token], viewed: &mut Viewed) {
        viewed.reset(self, tokens.len());
        for (source, (kind, types)) in self.templates.sources.iter().zip(&self.types).enumerate() {
            let marks = self.marks(source, tokens);
            for (position, token) in tokens.iter().enumerate() {
                let name = string_of(kind, token, &marks, position);
                let known = types.names.get(name);
                viewed.set_type(source, types, position, known.unwrap_or(UNSEEN));
                if known.is_none() {
                    self.view_unseen(types, &composed(name), position, viewed);
                }
            }
        }
    }

    fn view_unseen(&self, types: &Types, word: &str, position: usize, viewed: &mut Viewed) {
        let (width, place) = (viewed.width(), viewed.reach + position);
        for &view in &types.views {
            let value =
                self.templates.views[view].transform.apply(word, &self.lexicons.clusters, &mut viewed.buffer);
            viewed.values[view * width + place] = self.values[view].get(value).unwrap_or(UNSEEN);
        }
    }

    /// The strings of a source that depends on the whole sentence; none for a plain field.
    fn marks(&self, source: usize, tokens: &[Token]) -> Vec<&'static str> {
        match &self.templates.sources[source] {
            Source::Field(_) => Vec::new(),
            Source::Casing => vec![casing(tokens); tokens.len()],
            Source::Gazetteer(name) => {
                let gazetteer = self.lexicons.gazetteers.iter().find(|gazetteer| gazetteer.name == *name);
                gazetteer.map(|gazetteer| gazetteer.marks(tokens)).unwrap_or_default()
            }
        }
    }

    /// How many types of a source have their views worked out. The frequent ones come first.
    pub(crate) fn type_count(&self, source: usize) -> usize {
        self.types[source].names.names().len()
    }

    /// The value of a type in one view of its source.
    pub(crate) fn value_of_type(&self, view: usize) -> impl Fn(usize) -> u32 {
        let types = &self.types[self.templates.views[view].source];
        let column = types.views.partition_point(|&other| other < view);
        move |id| types.values[id * types.views.len() + column]
    }

    /// Keeps only these types of each source, in this order.
    pub(super) fn retain_types(&mut self, kept: &[Vec<u32>]) {
        for (types, kept) in self.types.iter_mut().zip(kept) {
            let ids = || [BEFORE, AFTER, UNSEEN].iter().chain(kept).map(|&id| id as usize);
            let width = types.views.len();
            types.names = ids().map(|id| types.names.names()[id].clone()).collect();
            types.values = ids().flat_map(|id| &types.values[id * width..][..width]).copied().collect();
        }
    }
}

#[inline]
fn string_of<'a>(source: &Source, token: &'a Token, marks: &[&'a str], position: usize) -> &'a str {
    match source {
        Source::Field(field) => token.get(field),
        _ => marks.get(position).copied().unwrap_or(""),
    }
}

pub(super) fn casing(tokens: &[Token]) -> &'static str {
    let (mut capitalised, mut uncapitalised, mut any_lower) = (0, 0, false);
    for token in tokens {
        let first = token.form.chars().next();
        capitalised += usize::from(first.is_some_and(char::is_uppercase));
        uncapitalised += usize::from(first.is_some_and(char::is_lowercase));
        any_lower = any_lower || token.form.chars().any(char::is_lowercase);
    }
    match () {
        () if capitalised == 0 => "lower",
        () if !any_lower => "upper",
        () if capitalised > 2 * uncapitalised => "title",
        () => "mixed",
    }
}
