//! From the scores of arcs to weights that can be multiplied along a tree.

use super::{BANNED, Parts};
use crate::math::simd::{self, vectorized};
use crate::prelude::*;
use fearless_simd::prelude::*;

/// Each arc's weight, scaled so that those into one word sum to 1, and the logarithm of each word's divisor.
/// A tree has one arc into each word, so scaling changes no probability.
pub(super) fn softmax_by_word(parts: &Parts, scores: &[f32]) -> Option<(Vec<f64>, Vec<f64>)> {
    let highest = parts.highest_by_word(scores);
    if highest[1..].contains(&BANNED) {
        return None;
    }
    // The eighth root has the range of an f64 within an f32, where there is a vector `exp`.
    let exponents =
        parts.arcs().iter().zip(scores).map(|(arc, score)| (score - highest[arc.dependent as usize]) / 8.0);
    let mut roots: Vec<f32> = exponents.collect();
    roots.resize(simd::padded(roots.len()), 0.0);
    vectorized!(simd => for lanes in simd::vectors_mut(&mut roots) {
        simd::exp(simd, simd::load(simd, lanes)).store_array(lanes);
    });
    let square = |x: f64| x * x;
    let mut weights: Vec<f64> =
        roots[..parts.arcs().len()].iter().map(|root| square(square(square(f64::from(*root))))).collect();
    let mut sums = vec![0.0; parts.words() + 1];
    parts.arcs().iter().zip(&weights).for_each(|(arc, weight)| sums[arc.dependent as usize] += weight);
    let log_scales =
        sums.iter().zip(highest).skip(1).map(|(sum, top)| libm::log(*sum) + f64::from(top)).collect();
    sums.iter_mut().for_each(|sum| *sum = 1.0 / *sum);
    parts.arcs().iter().zip(&mut weights).for_each(|(arc, weight)| *weight *= sums[arc.dependent as usize]);
    Some((weights, log_scales))
}
