//! Q, the estimated weight of the codewords that no pattern reaches.
//!
//! Each sum of weights is counted in a unit of its own, so that it cannot underflow. The sum over
//! two flips among the other free positions is too large if one of them is far less reliable than
//! the rest. It is then lost beside the patterns that flip this one and a ranked position, which is
//! why order 1 ranks a position too.

use std::f32::consts::LN_2;

use pppc_kernels::vector::{Floats, Lanes, Vector};

use super::chosen::Chosen;
use super::lanes::{ROW, least_of, least_row, rows, rows_mut};
use super::patterns::Patterns;
use super::weights::{NEGLIGIBLE, metric_of, one_plus_weight, weight};

/// A sum overflows where many inputs are near zero. At this size it makes all outputs zero.
const LARGEST_SUM: f32 = 1e30;

/// The metrics of all patterns with at least so many flips, among the free positions that are not
/// ranked.
struct WithinOthers<V> {
    one: V,
    two: V,
}

/// The same among the ranked positions.
struct WithinRanked<V> {
    one: V,
    three: Option<V>,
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
    let mut untried = if patterns.order == 0 { others.one } else { others.two };
    if patterns.ranked.count() > 0 {
        let ranked = within_ranked(&patterns.ranked);
        untried = merge(untried, ranked.one.add(others.one));
        if let Some(three) = ranked.three {
            untried = merge(untried, three);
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

#[inline(always)]
fn within_others<V: Vector>(magnitudes: &[V], one_plus_weights: &mut [V]) -> WithinOthers<V> {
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
    WithinOthers {
        one: metric_of_sum(at_least_one, unit),
        two: metric_of_sum(at_least_two, unit.add(unit)),
    }
}

#[inline(always)]
fn within_ranked<V: Vector>(ranked: &Chosen<V>) -> WithinRanked<V> {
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

    let three = match magnitudes {
        &[a, b, c, ..] => Some(metric_of_sum(sums[2], a.add(b).add(c))),
        _ => None,
    };
    WithinRanked { one: metric_of_sum(sums[0], magnitudes[0]), three }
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
