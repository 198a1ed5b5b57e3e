//! Weights from their metrics, and metrics from their weights.

use std::f32::consts::{LN_2, LOG2_E};

use pppc_kernels::vector::{Floats, log2};

/// The metric of what cannot happen. It is finite, so that differences are never NaN.
pub(super) const NEVER: f32 = 1e30;

/// A term that is smaller than another by this metric is lost in their sum.
pub(super) const NEGLIGIBLE: f32 = 30.0;

/// exp(−min(metric, limit)), good to 1e-5, for a metric above −88. The limit must not be negative,
/// and keeps the weight from being subnormal, which is slow.
///
/// It takes fewer operations than `exp2_of_negative`, whose bits the list decoders must keep.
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

#[inline(always)]
pub(super) fn one_plus_weight<V: Floats>(metric: V) -> V {
    weight(metric, NEGLIGIBLE).add(V::splat(1.0))
}

/// unit − ln(x): the metric of x times the weight whose metric is `unit`.
#[inline(always)]
pub(super) fn metric_of<V: Floats>(x: V, unit: V) -> V {
    log2(x).mul_add(V::splat(-LN_2), unit)
}
