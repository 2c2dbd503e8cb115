//! Strings numbered in the order in which they were first seen.

use crate::prelude::*;
use crate::text::Text;
use hashbrown::HashMap;

/// A string of at most 16 bytes, as its two ends, which overlap or meet, and its length. Comparing these takes
/// three instructions, where WebAssembly compares strings a byte at a time.
type Packed = (u64, u64, u8);

#[inline]
fn pack(name: &str) -> Option<Packed> {
    fn ends<const N: usize, T: Into<u64>>(bytes: &[u8], read: fn([u8; N]) -> T) -> Option<(u64, u64)> {
        Some((read(*bytes.first_chunk()?).into(), read(*bytes.last_chunk()?).into()))
    }
    let bytes = name.as_bytes();
    let (first, last) = match bytes.len() {
        0 => (0, 0),
        1 => (bytes[0].into(), 0),
        2..4 => ends(bytes, u16::from_le_bytes)?,
        4..8 => ends(bytes, u32::from_le_bytes)?,
        8..=16 => ends(bytes, u64::from_le_bytes)?,
        _ => return None,
    };
    Some((first, last, bytes.len() as u8))
}

#[derive(Clone, Default)]
pub(crate) struct Interner {
    short: HashMap<Packed, u32>,
    long: HashMap<Text, u32>,
    names: Vec<Text>,
}

impl Interner {
    pub(crate) fn intern(&mut self, name: &str) -> u32 {
        self.get(name).unwrap_or_else(|| self.push(name.into()))
    }

    /// Gives a name the next number, even if it has one already, so that a stored list keeps its numbering.
    fn push(&mut self, name: Text) -> u32 {
        let id = self.names.len() as u32;
        match pack(&name) {
            Some(packed) => self.short.insert(packed, id),
            None => self.long.insert(name.clone(), id),
        };
        self.names.push(name);
        id
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<u32> {
        pack(name).map_or_else(|| self.long.get(name), |packed| self.short.get(&packed)).copied()
    }

    pub(crate) fn names(&self) -> &[Text] {
        &self.names
    }
}

impl FromIterator<Text> for Interner {
    fn from_iter<Names: IntoIterator<Item = Text>>(names: Names) -> Self {
        let (names, mut interner) = (names.into_iter(), Self::default());
        interner.short.reserve(names.size_hint().0);
        interner.names.reserve(names.size_hint().0);
        names.for_each(|name| _ = interner.push(name));
        interner
    }
}

#[test]
fn strings_that_differ_in_any_one_byte_or_in_length_get_different_numbers() {
    let mut interner = Interner::default();
    for length in 0..20 {
        for changed in 0..=length {
            let name: String = (0..length).map(|place| if place == changed { 'b' } else { '\0' }).collect();
            let next = interner.names().len() as u32;
            assert_eq!([interner.intern(&name), interner.intern(&name)], [next; 2]);
        }
    }
}
