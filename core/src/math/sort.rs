//! Stable sorts for places where speed does not matter.
//!
//! The standard sort compiles to about 9 kB for each closure that it is given. These all share one copy.

use crate::prelude::*;
use core::cmp::Ordering;

pub(crate) fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let mut sources = order(items.len(), &|left, right| compare(&items[left], &items[right]));
    // Each cycle of the permutation is followed once, and its places are then their own sources.
    for first in 0..items.len() {
        let mut place = first;
        while let source = core::mem::replace(&mut sources[place], place)
            && source != first
        {
            items.swap(place, source);
            place = source;
        }
    }
}

pub(crate) fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |left, right| key(left).cmp(&key(right)));
}

#[inline(never)]
fn order(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by(|left, right| compare(*left, *right));
    order
}

#[test]
fn it_sorts_as_the_standard_stable_sort_does() {
    let mut random = super::random::Random::new(1);
    for length in 0..50 {
        let mut items: Vec<_> = (0..length).map(|place| (random.below(8), place)).collect();
        let mut expected = items.clone();
        expected.sort();
        by_key(&mut items, |item| item.0);
        assert_eq!(items, expected);
    }
}
