//! Q, the estimated weight of the codewords that no pattern reaches.
//!
//! Each sum of weights is counted in a unit near its largest term, so that it cannot underflow. The
//! ranked positions may be far less reliable than the other free ones, and have sums of their own.

use std::f32::consts::LN_2;

use pppc_kernels::vector::{Floats, Lanes, Vector};

use super::lanes::{ROW, rows, rows_mut};
use super::patterns::Patterns;
use super::weights::{NEGLIGIBLE, NEVER, metric_of, one_plus_weight, weight};
use super::words::{Chosen, Words};

/// A sum overflows where many inputs are near zero. At this size it makes all outputs zero.
const LARGEST_SUM: f32 = 1e30;

/// The metrics of all patterns that flip at least one of some positions, and at least `m`.
struct AtLeast<V> {
    one: V,
    m: V,
}

/// The metric of Q. It also sets the ranked positions aside, and writes 1 + w for each position
/// that is left.
#[inline(always)]
pub(super) fn unvisited_metric<V: Vector>(
    words: &mut Words<V>,
    pivots: &Chosen<V>,
    patterns: &Patterns<V>,
    one_plus_weights: &mut [V],
) -> V {
    words.set_aside(&patterns.ranked);
    let others = among_others(&words.magnitudes, one_plus_weights);

    let mut untried = if patterns.order == 0 { others.one } else { others.m };
    if patterns.ranked.len() > 0 {
        let ranked = among_ranked(&patterns.ranked.magnitudes[..patterns.ranked.len()]);
        untried = merge(untried, ranked.one.add(others.one));
        if patterns.ranked.len() > 2 {
            untried = merge(untried, ranked.m);
        }
    }

    // An untried pattern leaves the pivots open, and one way in 2^r to flip them is a codeword.
    let mut products = [V::splat(1.0); ROW];
    for &magnitudes in rows(&pivots.magnitudes) {
        products = products.mul(one_plus_weight(magnitudes));
    }
    let [a, b, c, d] = products;
    let of_pivots = a.mul(b).mul(c.mul(d));
    metric_of(of_pivots, untried.add(V::splat(pivots.len() as f32 * LN_2)))
}

/// The sums for m = 2 over the positions that are not set aside.
#[inline(always)]
fn among_others<V: Vector>(magnitudes: &[V], one_plus_weights: &mut [V]) -> AtLeast<V> {
    let mut least = [V::splat(NEVER); ROW];
    for magnitudes in rows(magnitudes) {
        least = magnitudes.min_int(least);
    }
    let [a, b, c, d] = least;
    let unit = a.min_int(b).min_int(c.min_int(d));
    let weight_of_unit = weight(unit, NEGLIGIBLE);

    let mut one = V::splat(0.0);
    let mut two = V::splat(0.0);
    for (magnitudes, factors) in rows(magnitudes).iter().zip(rows_mut(one_plus_weights)) {
        let in_units = weight(magnitudes.sub([unit; ROW]), NEGLIGIBLE);
        *factors = in_units.mul_add([weight_of_unit; ROW], Lanes::splat(1.0));
        for (&in_units, &factor) in in_units.iter().zip(&*factors) {
            two = one.mul_add(in_units, two);
            one = one.mul_add(factor, in_units);
        }
    }
    AtLeast { one: metric_of_sum(one, unit), m: metric_of_sum(two, unit.add(unit)) }
}

/// The sums for m = 3 over the ranked positions. The unit for k flips is the weight of the first k.
#[inline(always)]
fn among_ranked<V: Vector>(ranked: &[V]) -> AtLeast<V> {
    let mut sums = [V::splat(0.0); 3];
    for (rank, &magnitude) in ranked.iter().enumerate() {
        for earlier in (1..=rank.min(2)).rev() {
            let in_units = weight(magnitude.sub(ranked[earlier]), NEGLIGIBLE);
            sums[earlier] = sums[earlier - 1].mul_add(in_units, sums[earlier]);
        }
        let in_units = weight(magnitude.sub(ranked[0]), NEGLIGIBLE);
        sums[0] = sums[0].mul_add(one_plus_weight(magnitude), in_units);
    }

    let three = match ranked {
        &[a, b, c, ..] => metric_of_sum(sums[2], a.add(b).add(c)),
        _ => V::splat(NEVER),
    };
    AtLeast { one: metric_of_sum(sums[0], ranked[0]), m: three }
}

#[inline(always)]
fn metric_of_sum<V: Vector>(sum: V, unit: V) -> V {
    metric_of(sum.min_int(V::splat(LARGEST_SUM)), unit)
}

/// The metric of the sum of two weights.
#[inline(always)]
fn merge<V: Vector>(a: V, b: V) -> V {
    metric_of(one_plus_weight(a.sub(b).abs()), a.min(b))
}
