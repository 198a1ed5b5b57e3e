//! Soft outputs from sorted lists, with one word in each lane.

use super::NEVER;
use super::arithmetic::Arithmetic;
use crate::LLR_LIMIT;
use crate::list::SoftOutput;
use crate::vector::{Vector, add_correction, exp2_of_negative, log2, merge_metrics};

/// What a vector of words contributes to the output at every position. Metrics are −log2 P.
pub(super) struct Lists<V, const L: usize> {
    /// Each path's metric less the best.
    gaps: [V; L],
    /// Each path's mass relative to the best path, and the next path's relative to it.
    masses: [V; L],
    ratios: [V; L],
    unvisited: V,
    paths: usize,
}

impl<V: Vector, const L: usize> Lists<V, L> {
    /// Short lists unroll, and take their dead paths along.
    #[inline(always)]
    fn used(paths: usize) -> usize {
        if L > super::MAX_SHORT_LIST { paths.min(L) } else { L }
    }

    /// Only the first `paths` metrics belong to codewords.
    #[inline(always)]
    pub(super) fn new(metrics: [V; L], unvisited: V, paths: usize) -> Self {
        let (mut gaps, mut masses, mut ratios) = (metrics, metrics, metrics);
        for path in 0..Self::used(paths) {
            gaps[path] = metrics[path].sub(metrics[0]);
            masses[path] = exp2_of_negative(gaps[path]);
            ratios[path] =
                exp2_of_negative(metrics[(path + 1).min(Self::used(paths) - 1)].sub(metrics[path]));
        }
        Self { gaps, masses, ratios, unvisited: unvisited.sub(metrics[0]), paths }
    }

    /// Replaces up to [`Arithmetic::CHUNK`] base-2 input LLRs, `stride` vectors apart, by natural
    /// extrinsic ones. `bits` holds each path's code bits at those positions.
    #[inline(always)]
    pub(super) fn write(&self, output: SoftOutput, bits: [V; L], llrs: &mut [V], stride: usize) {
        let zero = V::splat(0.0);
        let mut differences = [zero; L];
        for path in 1..self.paths.min(L) {
            differences[path] = bits[path].xor(bits[0]);
        }
        let spread = self.gaps[self.paths - 1];
        for (position, llr) in llrs.iter_mut().step_by(stride).take(V::CHUNK).enumerate() {
            let best_sign = bits[0].shift_left(position as u32).sign();
            let towards_best = llr.xor(best_sign);
            let (agreeing, opposing) = self.sublist_metrics(&differences, position as u32);
            let posterior = match output {
                SoftOutput::List => V::select(
                    opposing.less_int(V::splat(NEVER / 2.0)),
                    opposing.sub(agreeing),
                    spread,
                ),
                SoftOutput::Codebook => {
                    let likelier = add_correction(self.unvisited, towards_best);
                    let agreeing = merge_metrics(agreeing, likelier.sub(towards_best.min(zero)));
                    merge_metrics(opposing, likelier.add(towards_best.max(zero))).sub(agreeing)
                }
            };
            let extrinsic =
                posterior.sub(towards_best).xor(best_sign).mul(V::splat(std::f32::consts::LN_2));
            *llr = extrinsic.min(V::splat(LLR_LIMIT)).max(V::splat(-LLR_LIMIT));
        }
    }

    /// The metrics of the paths that agree with the best at a position, and of those that do not.
    #[inline(always)]
    fn sublist_metrics(&self, differences: &[V; L], position: u32) -> (V, V) {
        let (zero, one) = (V::splat(0.0), V::splat(1.0));
        if L <= 2 {
            let opposes = differences[L - 1].has_bit(position);
            let together = if L == 2 { zero.sub(log2(one.add(self.masses[L - 1]))) } else { zero };
            return (
                V::select(opposes, zero, together),
                V::select(opposes, self.gaps[L - 1], V::splat(NEVER)),
            );
        }
        // Gaps can exceed the range of a float's exponent, so the opposing mass is summed from
        // the worst path up, each time relative to the path at hand.
        let (mut agreeing, mut running) = (one, zero);
        let (mut opposing, mut opposing_gap) = (one, V::splat(NEVER));
        for path in (1..Self::used(self.paths)).rev() {
            let opposes = differences[path].has_bit(position);
            running = running.mul_add(self.ratios[path], V::select(opposes, one, V::splat(1e-12)));
            opposing = V::select(opposes, running, opposing);
            opposing_gap = V::select(opposes, self.gaps[path], opposing_gap);
            agreeing = V::select(opposes, agreeing, agreeing.add(self.masses[path]));
        }
        (zero.sub(log2(agreeing)), opposing_gap.sub(log2(opposing)))
    }
}
