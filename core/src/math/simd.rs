//! Vector arithmetic on eight lanes of `f32`: AVX2 or NEON natively, simd128 in WebAssembly.
//!
//! The lane count and the order of every sum are fixed, and nothing is fused, so all targets agree to the bit.

use fearless_simd::{Level, i32x8};
pub(crate) use fearless_simd::{Simd, f32x8, prelude::*};

pub(crate) const LANES: usize = 8;

/// The length of a row that holds `count` values in whole vectors.
pub(crate) const fn padded(count: usize) -> usize {
    count.next_multiple_of(LANES)
}

pub(crate) fn level() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// Runs an expression with the best instruction set at hand: `vectorized!(simd => kernel(simd, …))`.
/// Whatever it calls must be `#[inline(always)]`, or it is compiled for the baseline.
macro_rules! vectorized {
    ($simd:ident => $body:expr) => {{
        let level = $crate::math::simd::level();
        // Two x86 versions, not the library's four: AVX-512 adds nothing at eight lanes.
        #[cfg(target_arch = "x86_64")]
        let result = match (level.as_avx2(), level.as_sse2()) {
            (Some($simd), _) => fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body),
            (None, Some($simd)) => $body,
            (None, None) => unreachable!("SSE2 is part of x86-64"),
        };
        #[cfg(not(target_arch = "x86_64"))]
        let result = fearless_simd::dispatch!(level, $simd => $body);
        result
    }};
}
pub(crate) use vectorized;

#[inline(always)]
pub(crate) fn load<S: Simd>(simd: S, lanes: &[f32; LANES]) -> f32x8<S> {
    f32x8::load_array_ref(simd, lanes)
}

/// The whole vectors of a padded row.
#[inline(always)]
pub(crate) fn vectors(row: &[f32]) -> &[[f32; LANES]] {
    row.as_chunks().0
}

#[inline(always)]
pub(crate) fn vectors_mut(row: &mut [f32]) -> &mut [[f32; LANES]] {
    row.as_chunks_mut().0
}

/// The sum of the lanes, in an order that does not depend on the target.
#[inline(always)]
pub(crate) fn sum_lanes<S: Simd>(vector: f32x8<S>) -> f32 {
    let v = vector.to_array();
    ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]))
}

/// `e^x` to a relative error of 10⁻⁶ or so, for `x` up to 88. Below −87, minus infinity included, it is 0.
#[inline(always)]
pub(crate) fn exp<S: Simd>(simd: S, x: f32x8<S>) -> f32x8<S> {
    // Adding 1.5 · 2²³ rounds to a whole number, and leaves that number in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    // ln 2 in two parts, the first with so few bits that its product with the exponent is exact.
    const LN_2_HIGH: f32 = 355.0 / 512.0;
    const LN_2_LOW: f32 = (core::f64::consts::LN_2 - 355.0 / 512.0) as f32;
    let clamped = x.max(-87.0).min(88.0);
    let shifted = clamped * core::f32::consts::LOG2_E + ROUNDER;
    let exponent = shifted - ROUNDER;
    let r = clamped - exponent * LN_2_HIGH - exponent * LN_2_LOW;
    let series =
        (((((r * (1.0 / 720.0) + 1.0 / 120.0) * r + 1.0 / 24.0) * r + 1.0 / 6.0) * r + 0.5) * r + 1.0) * r
            + 1.0;
    let power: f32x8<S> = ((shifted.bitcast::<i32x8<S>>() + 127) << 23).bitcast();
    x.simd_lt(-87.0).select(f32x8::splat(simd, 0.0), series * power)
}

/// `target += source`, for rows of whole vectors.
#[inline(always)]
pub(crate) fn add_row<S: Simd>(simd: S, target: &mut [f32], source: &[f32]) {
    for (target, source) in vectors_mut(target).iter_mut().zip(vectors(source)) {
        (load(simd, target) + load(simd, source)).store_array(target);
    }
}

/// `target += factor * source`, for rows of whole vectors.
#[inline(always)]
pub(crate) fn add_scaled_row<S: Simd>(simd: S, target: &mut [f32], factor: f32, source: &[f32]) {
    for (target, source) in vectors_mut(target).iter_mut().zip(vectors(source)) {
        (load(simd, target) + load(simd, source) * factor).store_array(target);
    }
}

/// `target += factor * source`, for slices of any one length.
pub(crate) fn add_scaled(target: &mut [f32], factor: f32, source: &[f32]) {
    vectorized!(simd => add_scaled_row(simd, target, factor, source));
    let whole = target.len() / LANES * LANES;
    target[whole..].iter_mut().zip(&source[whole..]).for_each(|(target, source)| *target += factor * source);
}

/// The dot product of two slices of any one length.
pub(crate) fn dot(left: &[f32], right: &[f32]) -> f64 {
    let whole = left.len() / LANES * LANES;
    let rest: f64 = left[whole..].iter().zip(&right[whole..]).map(|(a, b)| f64::from(a * b)).sum();
    rest + vectorized!(simd => dot_rows(simd, left, right))
}

#[inline(always)]
fn dot_rows<S: Simd>(simd: S, left: &[f32], right: &[f32]) -> f64 {
    // Short runs are summed in f32 and their totals in f64, which keeps the precision at little cost.
    const RUN: usize = 32;
    let mut total = 0.0;
    for (left, right) in vectors(left).chunks(RUN).zip(vectors(right).chunks(RUN)) {
        let mut sum = f32x8::splat(simd, 0.0);
        for (left, right) in left.iter().zip(right) {
            sum += load(simd, left) * load(simd, right);
        }
        total += f64::from(sum_lanes(sum));
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::random::Random;
    use crate::prelude::*;

    #[test]
    fn exp_agrees_with_the_scalar_function() {
        for step in -860..870 {
            let input: [f32; LANES] = core::array::from_fn(|lane| step as f32 / 10.0 + lane as f32 / 80.0);
            let output = vectorized!(simd => exp(simd, load(simd, &input)).to_array());
            for (x, y) in input.iter().zip(output) {
                assert!((y / libm::expf(*x) - 1.0).abs() < 2e-6, "exp({x}) = {y}");
            }
        }
        let banned = vectorized!(simd => exp(simd, f32x8::splat(simd, f32::NEG_INFINITY)).to_array());
        assert_eq!(banned, [0.0; LANES]);
    }

    #[test]
    fn dot_and_add_scaled_agree_with_scalar_loops_at_any_length() {
        let mut random = Random::new(1);
        for length in (0..40).chain([255, 256, 257, 5003]) {
            let left: Vec<f32> = (0..length).map(|_| random.unit() - 0.5).collect();
            let right: Vec<f32> = (0..length).map(|_| random.unit() - 0.5).collect();
            let expected: f64 = left.iter().zip(&right).map(|(a, b)| f64::from(*a) * f64::from(*b)).sum();
            assert!((dot(&left, &right) - expected).abs() < 1e-4);
            let mut sum = left.clone();
            add_scaled(&mut sum, 0.3, &right);
            assert_eq!(sum, left.iter().zip(&right).map(|(a, b)| a + 0.3 * b).collect::<Vec<_>>());
        }
    }
}
