//! The test patterns of the words in a tile, and the metrics of their codewords.
//!
//! An array of patterns has an entry for each position, in whole rows. Then comes the pattern
//! without a flip, and then the pairs. The entries of the pivots, and those that only fill a row,
//! have the metric [`NEVER`].

use pppc_codes::Code;
use pppc_kernels::vector::{Floats, Lanes, Vector};

use super::checks::Checks;
use super::chosen::Chosen;
use super::lanes::{Index, ROW, lane_bits, padded, rows_mut};
use super::products::{Bits, MAGNITUDE_UNIT};
use super::weights::NEVER;
use super::words::Words;
use crate::osd::OsdSettings;

pub(super) struct Patterns<V> {
    pub(super) order: usize,
    /// The entry of the pattern without a flip.
    pub(super) empty: usize,
    /// The entry at which the patterns that are tried begin.
    pub(super) first: usize,
    /// The least reliable free positions, in rising order: at order 2 those that are paired, and
    /// at order 1 a single one, which [Q](super::unvisited) treats on its own.
    pub(super) ranked: Chosen<V>,
    /// The ranks of each pair: (0, 1), (0, 2), (1, 2), (0, 3) and so on.
    pub(super) pairs: Vec<(usize, usize)>,
    /// The column of each ranked position, in one part of the checks.
    ranked_columns: Vec<V>,
    /// The sum of |l| over the free positions of the patterns from `empty` on.
    free_metrics: Vec<V>,
    /// The sum of |l| over the pivots that each pattern flips.
    pub(super) pivot_metrics: Vec<V>,
    /// The sum of |l| over all flips.
    pub(super) metrics: Vec<V>,
    /// The first pattern of the least metric.
    pub(super) best: Index<V>,
    pub(super) best_metric: V,
}

impl<V: Vector> Patterns<V> {
    pub(super) fn new(code: &Code, settings: &OsdSettings) -> Self {
        let order = settings.order;
        let wanted_ranks = if order == 2 { settings.pairs_among } else { order };
        let ranks = wanted_ranks.min(code.dimension());
        let mut pairs = Vec::new();
        for second in 0..ranks {
            pairs.extend((0..second).map(|first| (first, second)));
        }

        let zero = V::splat(0.0);
        let never = V::splat(NEVER);
        let mut free_metrics = padded(never, 1 + pairs.len());
        free_metrics[0] = zero;
        let empty = code.length().next_multiple_of(ROW);
        let count = empty + free_metrics.len();
        Self {
            order,
            empty,
            first: if order == 0 { empty } else { 0 },
            ranked: Chosen::new(ranks),
            pairs,
            ranked_columns: vec![zero; ranks],
            free_metrics,
            pivot_metrics: vec![never; count],
            metrics: vec![never; count],
            best: Index::new(zero),
            best_metric: zero,
        }
    }

    /// The entries of an array of patterns.
    pub(super) fn len(&self) -> usize {
        self.metrics.len()
    }

    /// Finds the metric of each pattern, and the best.
    #[inline(always)]
    pub(super) fn search(&mut self, words: &mut Words<V>, checks: &mut Checks<V>) {
        for rank in 0..self.ranked.count() {
            let position = words.least_reliable();
            self.ranked.magnitudes[rank] = words.choose(&position);
            self.ranked.positions[rank] = position;
        }
        self.ranked.weigh();
        if !self.pairs.is_empty() {
            self.form_pairs(checks);
        }
        self.sum_pivots(checks);
        self.find_best(words);
    }

    #[inline(always)]
    fn form_pairs(&mut self, checks: &mut Checks<V>) {
        for (metric, &(first, second)) in self.free_metrics[1..].iter_mut().zip(&self.pairs) {
            *metric = self.ranked.magnitudes[first].add(self.ranked.magnitudes[second]);
        }
        for part in &mut checks.parts {
            for (column, position) in self.ranked_columns.iter_mut().zip(&self.ranked.positions) {
                *column = position.read(&part.columns);
            }
            let of_pairs = &mut part.columns[self.empty + 1..];
            for (column, &(first, second)) in of_pairs.iter_mut().zip(&self.pairs) {
                *column = self.ranked_columns[first].xor(self.ranked_columns[second]);
            }
        }
    }

    /// A pattern flips the pivots of the checks that it leaves unsatisfied.
    #[inline(always)]
    fn sum_pivots(&mut self, checks: &Checks<V>) {
        let metrics = &mut self.pivot_metrics[self.first..];
        metrics.fill(V::splat(0.0));
        for part in &checks.parts {
            let unsatisfied = Bits::new(part, self.first, part.syndrome);
            unsatisfied.add_for_patterns(&checks.pivots.magnitudes, metrics);
        }
        for metrics in rows_mut(metrics) {
            *metrics = metrics.mul(Lanes::splat(MAGNITUDE_UNIT));
        }
    }

    #[inline(always)]
    fn find_best(&mut self, words: &Words<V>) {
        // The pattern without a flip goes first, to win a tie.
        let mut best = V::splat_int(self.empty as u32);
        let mut best_metric = self.pivot_metrics[self.empty];
        for (first, free_metrics) in [(0, &words.magnitudes), (self.empty, &self.free_metrics)] {
            let pivot_metrics = &self.pivot_metrics[first..][..free_metrics.len()];
            let metrics = &mut self.metrics[first..][..free_metrics.len()];
            for (offset, metric) in metrics.iter_mut().enumerate() {
                *metric = pivot_metrics[offset].add(free_metrics[offset]);
                let entry = V::splat_int((first + offset) as u32);
                best = V::select(metric.less_int(best_metric), entry, best);
                best_metric = metric.min_int(best_metric);
            }
        }
        self.best = Index::new(best);
        self.best_metric = best_metric;
    }

    /// Turns the hard decision of one lane's word into its best codeword.
    #[inline(always)]
    pub(super) fn flip_best(&self, checks: &Checks<V>, lane: usize, bits: &mut [u8]) {
        let best = self.best.of_lane(lane);
        if best < self.empty {
            bits[best] ^= 1;
        } else if best > self.empty {
            let (first, second) = self.pairs[best - self.empty - 1];
            bits[self.ranked.positions[first].of_lane(lane)] ^= 1;
            bits[self.ranked.positions[second].of_lane(lane)] ^= 1;
        }

        for part in &checks.parts {
            let unsatisfied = lane_bits(&part.columns[best].xor(part.syndrome), lane);
            for check in part.checks.clone() {
                let flip = (unsatisfied >> (31 - part.bit_of(check))) & 1;
                bits[checks.pivots.positions[check].of_lane(lane)] ^= flip as u8;
            }
        }
    }
}
