//! Arrays with one word in each lane, and the arithmetic of their weights.

use std::f32::consts::{LN_2, LOG2_E};

use pppc_kernels::vector::{Floats, Vector, log2};

/// Loops take this many entries of an array at a time, so that independent work is at hand.
pub(super) const ROW: usize = 4;

/// The metric of what cannot happen. It is finite, so that differences are never NaN.
pub(super) const NEVER: f32 = 1e30;

/// An array of at least `count` entries, filled up to whole rows.
pub(super) fn padded<V: Copy>(value: V, count: usize) -> Vec<V> {
    vec![value; count.next_multiple_of(ROW)]
}

#[inline(always)]
pub(super) fn rows<V>(entries: &[V]) -> &[[V; ROW]] {
    entries.as_chunks().0
}

#[inline(always)]
pub(super) fn rows_mut<V>(entries: &mut [V]) -> &mut [[V; ROW]] {
    entries.as_chunks_mut().0
}

/// The bits of one lane.
#[inline(always)]
pub(super) fn lane_bits<V: Vector>(vector: V, lane: usize) -> u32 {
    V::as_floats(&[vector])[lane].to_bits()
}

/// An entry of an array for each word, which may be another one in every lane.
#[derive(Clone, Copy)]
pub(super) struct Index<V>(pub(super) V);

impl<V: Vector> Index<V> {
    #[inline(always)]
    pub(super) fn of_lane(self, lane: usize) -> usize {
        lane_bits(self.0, lane) as usize
    }

    #[inline(always)]
    pub(super) fn read(self, entries: &[V]) -> V {
        let entries = V::as_floats(entries);
        let mut values = [self.0];
        for (lane, value) in V::as_floats_mut(&mut values).iter_mut().enumerate() {
            *value = entries[self.of_lane(lane) * V::LANES + lane];
        }
        values[0]
    }

    #[inline(always)]
    pub(super) fn write(self, entries: &mut [V], values: V) {
        let entries = V::as_floats_mut(entries);
        for (lane, &value) in V::as_floats(&[values]).iter().enumerate() {
            entries[self.of_lane(lane) * V::LANES + lane] = value;
        }
    }
}

/// exp(−min(metric, limit)), good to 1e-5. A limit of up to 80 keeps it from being subnormal.
#[inline(always)]
pub(super) fn weight<V: Floats>(metric: V, limit: f32) -> V {
    /// Adding this rounds to an integer, which the low bits then hold as a float's exponent.
    const ROUNDER: f32 = (3 << 22) as f32 + 127.0;
    /// A minimax fit of (2^f − 1)/f between ±1/2, in ascending powers.
    const FIT: [f32; 4] = [0.693_124_2, 0.240_240_99, 0.055_906_434, 0.009_582_857];

    let limited = metric.min_int(V::splat(limit));
    let rounded = limited.mul_add(V::splat(-LOG2_E), V::splat(ROUNDER));
    let fraction = limited.mul_add(V::splat(-LOG2_E), V::splat(ROUNDER).sub(rounded));
    let power_of_fraction = V::splat(FIT[3])
        .mul_add(fraction, V::splat(FIT[2]))
        .mul_add(fraction, V::splat(FIT[1]))
        .mul_add(fraction, V::splat(FIT[0]))
        .mul_add(fraction, V::splat(1.0));
    power_of_fraction.mul(rounded.shift_left(23))
}

/// ln(x) + term, for a positive x that is not subnormal.
#[inline(always)]
pub(super) fn ln_plus<V: Floats>(x: V, term: V) -> V {
    log2(x).mul_add(V::splat(LN_2), term)
}

/// unit − ln(x): the metric of x times the weight whose metric is `unit`.
#[inline(always)]
pub(super) fn metric_of<V: Floats>(x: V, unit: V) -> V {
    log2(x).mul_add(V::splat(-LN_2), unit)
}
