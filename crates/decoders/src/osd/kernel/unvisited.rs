//! Q, the estimated weight of the codewords that no pattern reaches.
//!
//! Each sum of weights is counted in a unit near its largest term, so that it cannot underflow. The
//! ranked positions may be far less reliable than the other free ones, and have sums of their own.

use std::f32::consts::LN_2;

use pppc_kernels::vector::{Floats, Lanes, Vector};

use super::chosen::Chosen;
use super::lanes::{ROW, least_of, least_row, rows, rows_mut};
use super::patterns::Patterns;
use super::weights::{NEGLIGIBLE, NEVER, metric_of, one_plus_weight, weight};

/// A sum overflows where many inputs are near zero. At this size it makes all outputs zero.
const LARGEST_SUM: f32 = 1e30;

/// The metrics of the patterns within a set of positions.
struct Within<V> {
    /// Of all that flip anything.
    any: V,
    /// Of those with more flips than are ever tried there.
    too_many: V,
}

/// The metric of Q. The pivots and the ranked positions must have been set aside in `magnitudes`.
/// It also writes 1 + w for the other positions.
#[inline(always)]
pub(super) fn unvisited_metric<V: Vector>(
    magnitudes: &[V],
    pivots: &Chosen<V>,
    patterns: &Patterns<V>,
    one_plus_weights: &mut [V],
) -> V {
    let others = within_others(magnitudes, one_plus_weights);
    let mut untried = if patterns.order == 0 { others.any } else { others.too_many };
    if patterns.ranked.count() > 0 {
        let ranked = within_ranked(&patterns.ranked);
        untried = merge(untried, ranked.any.add(others.any));
        if patterns.ranked.count() > 2 {
            untried = merge(untried, ranked.too_many);
        }
    }

    // An untried pattern leaves the pivots open, and one way in 2^r to flip them is a codeword.
    let mut products = [V::splat(1.0); ROW];
    for &factors in rows(&pivots.one_plus_weights) {
        products = products.mul(factors);
    }
    let [a, b, c, d] = products;
    let of_pivots = a.mul(b).mul(c.mul(d));
    metric_of(of_pivots, untried.add(V::splat(pivots.count() as f32 * LN_2)))
}

/// Two flips are too many among the positions that are not set aside.
#[inline(always)]
fn within_others<V: Vector>(magnitudes: &[V], one_plus_weights: &mut [V]) -> Within<V> {
    let unit = least_of(least_row(magnitudes));
    let weight_of_unit = weight(unit, NEGLIGIBLE);

    let mut at_least_one = V::splat(0.0);
    let mut at_least_two = V::splat(0.0);
    for (magnitudes, factors) in rows(magnitudes).iter().zip(rows_mut(one_plus_weights)) {
        let in_units = weight(magnitudes.sub([unit; ROW]), NEGLIGIBLE);
        *factors = in_units.mul_add([weight_of_unit; ROW], Lanes::splat(1.0));
        for (&in_units, &factor) in in_units.iter().zip(&*factors) {
            at_least_two = at_least_one.mul_add(in_units, at_least_two);
            at_least_one = at_least_one.mul_add(factor, in_units);
        }
    }
    Within {
        any: metric_of_sum(at_least_one, unit),
        too_many: metric_of_sum(at_least_two, unit.add(unit)),
    }
}

/// Three flips are too many among the ranked positions.
#[inline(always)]
fn within_ranked<V: Vector>(ranked: &Chosen<V>) -> Within<V> {
    let magnitudes = &ranked.magnitudes[..ranked.count()];

    // Sum k is over more than k flips, and its unit is the weight of the ranks from 0 to k.
    let mut sums = [V::splat(0.0); 3];
    for (rank, &magnitude) in magnitudes.iter().enumerate() {
        for k in (1..=rank.min(2)).rev() {
            let in_units = weight(magnitude.sub(magnitudes[k]), NEGLIGIBLE);
            sums[k] = sums[k - 1].mul_add(in_units, sums[k]);
        }
        let in_units = weight(magnitude.sub(magnitudes[0]), NEGLIGIBLE);
        sums[0] = sums[0].mul_add(ranked.one_plus_weights[rank], in_units);
    }

    let too_many = match magnitudes {
        &[a, b, c, ..] => metric_of_sum(sums[2], a.add(b).add(c)),
        _ => V::splat(NEVER),
    };
    Within { any: metric_of_sum(sums[0], magnitudes[0]), too_many }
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
