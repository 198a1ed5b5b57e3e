//! B/w for a chosen position whose B is too faint for the masses of the [formula](super::formula).
//!
//! That needs an a-posteriori LLR above 60. Taking B as zero then does no harm to a simulation, but
//! can give a made-up, huge input an extrinsic LLR that is far too large. Here each such B is
//! summed again in a unit of its own, so that such a word takes a few times as long.

use pppc_kernels::vector::Vector;

use super::checks::Checks;
use super::patterns::Patterns;
use super::weights::{NEGLIGIBLE, NEVER, metric_of, weight};

/// Fills in the metrics of B/w that are [`NEVER`], for the pivots.
#[inline(always)]
pub(super) fn recover_pivots<V: Vector>(
    checks: &Checks<V>,
    patterns: &Patterns<V>,
    flipping: &mut [V],
    terms: &mut Vec<V>,
) {
    for part in &checks.parts {
        for check in part.checks.clone() {
            if !has_faint_lane(flipping[check]) {
                continue;
            }
            terms.clear();
            let columns = &part.columns[patterns.first..];
            for (column, &metric) in columns.iter().zip(&patterns.metrics[patterns.first..]) {
                let is_flipped = column.xor(part.syndrome).has_bit(part.bit_of(check));
                terms.push(V::select(is_flipped, metric, V::splat(NEVER)));
            }
            recover(&mut flipping[check], terms, checks.pivots.magnitudes[check]);
        }
    }
}

/// The same for the ranked positions.
#[inline(always)]
pub(super) fn recover_ranked<V: Vector>(
    patterns: &Patterns<V>,
    flipping: &mut [V],
    terms: &mut Vec<V>,
) {
    for (rank, position) in patterns.ranked.positions.iter().enumerate() {
        if !has_faint_lane(flipping[rank]) {
            continue;
        }
        terms.clear();
        terms.push(position.read(&patterns.metrics));
        let pair_metrics = &patterns.metrics[patterns.empty + 1..];
        for (&(first, second), &metric) in patterns.pairs.iter().zip(pair_metrics) {
            if first == rank || second == rank {
                terms.push(metric);
            }
        }
        recover(&mut flipping[rank], terms, patterns.ranked.magnitudes[rank]);
    }
}

#[inline(always)]
fn is_faint<V: Vector>(flipping: V) -> V::Mask {
    V::splat(NEVER.next_down()).less_int(flipping)
}

#[inline(always)]
fn has_faint_lane<V: Vector>(flipping: V) -> bool {
    V::mask_bits(is_faint(flipping)) != 0
}

/// Replaces the faint lanes, given the metrics of the codewords that flip the position.
#[inline(always)]
fn recover<V: Vector>(flipping: &mut V, terms: &[V], magnitude: V) {
    let mut unit = V::splat(NEVER);
    for term in terms {
        unit = term.min_int(unit);
    }
    let mut sum = V::splat(0.0);
    for term in terms {
        sum = sum.add(weight(term.sub(unit), NEGLIGIBLE));
    }
    *flipping = V::select(is_faint(*flipping), metric_of(sum, unit.sub(magnitude)), *flipping);
}
