//! The inner loop of scoring, Viterbi and forward-backward: many rows of a table folded into one.

use super::simd::{LANES, Simd, SimdBase, f32x8, load, sum_lanes, vectors, vectors_mut};

/// `output += Σ factor · row`, for rows given as their start in `table` and their factor.
#[inline(always)]
pub(crate) fn add_rows<S: Simd>(
    simd: S,
    output: &mut [f32],
    table: &[f32],
    rows: impl Iterator<Item = (usize, f32)> + Clone,
) {
    fold::<S, false>(simd, output, table, rows);
}

/// `output = max(output, addend + row)` over rows given as their start in `table` and their addend.
#[inline(always)]
pub(crate) fn max_rows<S: Simd>(
    simd: S,
    output: &mut [f32],
    table: &[f32],
    rows: impl Iterator<Item = (usize, f32)> + Clone,
) {
    fold::<S, true>(simd, output, table, rows);
}

/// Goes through the output in blocks that fit in registers.
#[inline(always)]
fn fold<S: Simd, const MAX: bool>(
    simd: S,
    output: &mut [f32],
    table: &[f32],
    rows: impl Iterator<Item = (usize, f32)> + Clone,
) {
    for (index, block) in vectors_mut(output).chunks_mut(4).enumerate() {
        let table = &table[index * 4 * LANES..];
        match block.len() {
            1 => fold_block::<S, MAX, 1>(simd, block, table, rows.clone()),
            2 => fold_block::<S, MAX, 2>(simd, block, table, rows.clone()),
            3 => fold_block::<S, MAX, 3>(simd, block, table, rows.clone()),
            _ => fold_block::<S, MAX, 4>(simd, block, table, rows.clone()),
        }
    }
}

#[inline(always)]
fn fold_block<S: Simd, const MAX: bool, const WIDTH: usize>(
    simd: S,
    block: &mut [[f32; LANES]],
    table: &[f32],
    rows: impl Iterator<Item = (usize, f32)>,
) {
    let mut totals = [f32x8::splat(simd, 0.0); WIDTH];
    for index in 0..WIDTH {
        totals[index] = load(simd, &block[index]);
    }
    for (start, scalar) in rows {
        let row = vectors(&table[start..start + WIDTH * LANES]);
        for index in 0..WIDTH {
            let values = load(simd, &row[index]);
            totals[index] =
                if MAX { totals[index].max(values + scalar) } else { totals[index] + values * scalar };
        }
    }
    for index in 0..WIDTH {
        totals[index].store_array(&mut block[index]);
    }
}

/// The greatest value of a row of whole vectors.
#[inline(always)]
pub(crate) fn row_max<S: Simd>(simd: S, row: &[f32]) -> f32 {
    let mut best = f32x8::splat(simd, f32::NEG_INFINITY);
    for lanes in vectors(row) {
        best = best.max(load(simd, lanes));
    }
    best.reduce_max()
}

/// `target *= factors`, lane by lane. Returns the sum of the products.
#[inline(always)]
pub(crate) fn multiply_row<S: Simd>(simd: S, target: &mut [f32], factors: &[f32]) -> f32 {
    let mut sum = f32x8::splat(simd, 0.0);
    for (target, factors) in vectors_mut(target).iter_mut().zip(vectors(factors)) {
        let product = load(simd, target) * load(simd, factors);
        product.store_array(target);
        sum += product;
    }
    sum_lanes(sum)
}

/// `target += factor · left · right`, lane by lane.
#[inline(always)]
pub(crate) fn add_product<S: Simd>(simd: S, target: &mut [f32], factor: f32, left: &[f32], right: &[f32]) {
    for ((target, left), right) in vectors_mut(target).iter_mut().zip(vectors(left)).zip(vectors(right)) {
        (load(simd, target) + load(simd, left) * factor * load(simd, right)).store_array(target);
    }
}
