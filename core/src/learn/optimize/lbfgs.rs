//! The search direction of L-BFGS, by the two-loop recursion.

use crate::math::simd::{add_scaled, dot};
use crate::prelude::*;
use alloc::collections::VecDeque;

const MEMORY: usize = 6;
/// Few enough weights to stay in the first-level cache between an update and the product that follows it.
const BLOCK: usize = 2048;

#[derive(Default)]
struct Pair {
    step: Vec<f32>,
    gradient_change: Vec<f32>,
    curvature: f64,
}

#[derive(Default)]
pub(super) struct History {
    pairs: VecDeque<Pair>,
}

impl History {
    /// Each argument is `[new, old]`.
    pub(super) fn remember(&mut self, weights: [&[f32]; 2], gradients: [&[f32]; 2]) {
        let oldest = if self.pairs.len() == MEMORY { self.pairs.pop_front() } else { None };
        let mut pair = oldest.unwrap_or_default();
        for (difference, [new, old]) in [(&mut pair.step, weights), (&mut pair.gradient_change, gradients)] {
            difference.clear();
            difference.extend(new.iter().zip(old).map(|(new, old)| new - old));
        }
        pair.curvature = dot(&pair.step, &pair.gradient_change);
        // The pointwise loss is not convex, and a pair without curvature would turn the direction uphill.
        if pair.curvature > 1e-12 {
            self.pairs.push_back(pair);
        }
    }

    pub(super) fn direction(&self, gradient: &[f32], direction: &mut [f32]) {
        direction.iter_mut().zip(gradient).for_each(|(direction, slope)| *direction = -slope);
        let Some(newest) = self.pairs.back() else { return };
        let mut alphas = [0.0; MEMORY];
        let mut product = dot(&newest.step, direction);
        for (index, pair) in self.pairs.iter().enumerate().rev() {
            alphas[index] = product / pair.curvature;
            let next = if index > 0 { &self.pairs[index - 1].step } else { &pair.gradient_change };
            product = add_then_dot(direction, -alphas[index], &pair.gradient_change, next);
        }
        let scale = newest.curvature / dot(&newest.gradient_change, &newest.gradient_change);
        direction.iter_mut().for_each(|direction| *direction *= scale as f32);
        product *= scale;
        for (index, pair) in self.pairs.iter().enumerate() {
            let next = self.pairs.get(index + 1).map_or(&pair.step, |next| &next.gradient_change);
            product = add_then_dot(direction, alphas[index] - product / pair.curvature, &pair.step, next);
        }
    }
}

/// `target += factor * source`, and then `target · other`, in one pass over memory.
fn add_then_dot(target: &mut [f32], factor: f64, source: &[f32], other: &[f32]) -> f64 {
    let blocks = target.chunks_mut(BLOCK).zip(source.chunks(BLOCK)).zip(other.chunks(BLOCK));
    blocks.fold(0.0, |total, ((target, source), other)| {
        add_scaled(target, factor as f32, source);
        total + dot(target, other)
    })
}
