//! Formula (6) of docs/method.md, divided through by the input's own odds.
//!
//! Let A be the mass of the codewords that keep the hard decision at a position, and B that of
//! those which flip it. The output for the hard decision is ln of
//! (A·(1 + w) + Q) / (B·(1 + w)/w + Q).

use pppc_codes::MAX_LENGTH;
use pppc_kernels::vector::{Floats, Lanes, Vector};

use super::lanes::{ROW, rows, rows_mut};
use super::weights::{NEGLIGIBLE, NEVER, metric_of, weight};
use crate::osd::MAX_PAIRS_AMONG;

/// Masses lie between 1 and exp of this, so that a sum of them still fits single precision. This
/// is what limits the exact a-posteriori LLRs.
const RANGE: f32 = 75.0;
/// A smaller sum may consist of nothing but masses that were raised to 1, and counts as zero.
const LEAST_SUM: f32 = 65_536.0;

// Both numbers rest on this bound on the patterns.
const _: () = assert!(MAX_LENGTH + MAX_PAIRS_AMONG * MAX_PAIRS_AMONG / 2 < 40_000);

/// The formula for the words of a tile. The *mass* of a codeword is exp(unit − metric).
#[derive(Clone, Copy)]
pub(super) struct Formula<V> {
    /// The metric of the mass 1. The best codeword or Q, whichever is larger, has the largest mass.
    unit: V,
    unvisited_metric: V,
    unvisited_mass: V,
}

impl<V: Vector> Formula<V> {
    #[inline(always)]
    pub(super) fn new(best_metric: V, unvisited_metric: V) -> Self {
        let unit = best_metric.min(unvisited_metric).add(V::splat(RANGE));
        let unvisited_mass = weight(unvisited_metric.sub(unit), 0.0);
        Self { unit, unvisited_metric, unvisited_mass }
    }

    #[inline(always)]
    pub(super) fn write_masses(self, metrics: &[V], masses: &mut [V]) {
        for (masses, metrics) in rows_mut(masses).iter_mut().zip(rows(metrics)) {
            *masses = weight(metrics.sub([self.unit; ROW]), 0.0);
        }
    }

    /// Replaces each B by the metric of B/w, which is [`NEVER`] for a [faint](super::faint) B.
    #[inline(always)]
    pub(super) fn divide_by_weights(self, flipping: &mut [V], magnitudes: &[V]) {
        for (value, &magnitudes) in rows_mut(flipping).iter_mut().zip(rows(magnitudes)) {
            let metrics = metric_of(*value, [self.unit; ROW].sub(magnitudes));
            let is_zero = value.less_int(Lanes::splat(LEAST_SUM));
            *value = Lanes::select(is_zero, Lanes::splat(NEVER), metrics);
        }
    }

    /// Replaces each A by the output for the hard decision. B/w comes as a metric, since it can
    /// have any size. Two short passes keep the processor busier than one long one.
    #[inline(always)]
    pub(super) fn apply(self, keeping: &mut [V], flipping: &[V], one_plus_weights: &[V]) {
        let unvisited = [self.unvisited_metric; ROW];
        let terms = rows(flipping).iter().zip(rows(one_plus_weights));
        for (value, (flipping, &factor)) in rows_mut(keeping).iter_mut().zip(terms) {
            // The denominator is counted in units of the larger of B/w and Q.
            let gap = flipping.sub(unvisited);
            let smaller = weight(gap.abs(), NEGLIGIBLE);
            let denominator = Lanes::select(
                gap.has_bit(0),
                factor.add(smaller),
                factor.mul_add(smaller, Lanes::splat(1.0)),
            );
            let numerator = value.mul_add(factor, [self.unvisited_mass; ROW]);
            *value = denominator.div(numerator);
        }

        for (value, flipping) in rows_mut(keeping).iter_mut().zip(rows(flipping)) {
            *value = metric_of(*value, flipping.min(unvisited).sub([self.unit; ROW]));
        }
    }
}
