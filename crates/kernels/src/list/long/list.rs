//! The paths of one word, in `W` pieces of one register.
//!
//! A long list is not sorted. Bisection finds the metric up to which candidates survive, and each
//! flipped decision below it takes the lane of a path above it.

use crate::list::NEVER;
use crate::list::schedule::{Information, Leaf, Schedule};
use crate::list::search::PathList;
use crate::vector::{Vector, add_correction, check_node, merge_metrics, methods};

/// Lanes come into use in groups of the widest register, so that every kernel does the same.
const GROUP: usize = 16;

pub(super) struct List<V, const W: usize> {
    pub(super) metrics: [V; W],
    /// The mass pruned from each lane. It belongs to the word, so it follows no path.
    pub(super) unvisited: [V; W],
    /// The number of each lane.
    identity: [V; W],
    /// The metrics of the flipped decisions, and after the selection those of the losers.
    pruned: [V; W],
    dynamic_sums: Vec<[V; W]>,
    /// The lanes beyond these are dead.
    paths: usize,
    list_size: usize,
    sums_unvisited: bool,
}

impl<V: Vector, const W: usize> List<V, W> {
    pub(super) fn new(schedule: &Schedule, list_size: usize) -> Self {
        let (zero, mut identity) = ([V::splat(0.0); W], [V::splat(0.0); W]);
        (0..)
            .zip(V::as_floats_mut(&mut identity))
            .for_each(|(lane, number)| *number = f32::from_bits(lane));
        let dynamic_sums = vec![zero; schedule.dynamic_rows];
        Self {
            metrics: zero,
            unvisited: zero,
            identity,
            pruned: zero,
            dynamic_sums,
            paths: 1,
            list_size,
            sums_unvisited: false,
        }
    }

    /// Lets flipped decisions fill the list, or displace worse paths. Ties go to the paths that
    /// are there, and then to the lower lane.
    #[inline(always)]
    fn select(&mut self, result: &mut [V; W], first_row: usize) {
        self.paths = self.list_size.min(2 * self.paths);
        let (mut worst, mut best) = (V::splat(0.0), V::splat(NEVER));
        for v in 0..W {
            let is_in_list = self.identity[v].less_int(V::splat_int(self.paths as u32));
            worst = V::select(is_in_list, worst.max_int(self.metrics[v]), worst);
            best = best.min_int(self.pruned[v]);
        }
        // As integers: too few candidates lie below `low`, and at least enough below `high`.
        let mut low =
            V::as_floats(&[best]).iter().fold(u32::MAX, |low, lane| low.min(lane.to_bits()));
        let mut high =
            V::as_floats(&[worst]).iter().fold(0, |high, lane| high.max(lane.to_bits())) + 1;
        if low + 1 >= high {
            return;
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            let below = count(&below(&self.metrics, middle)) + count(&below(&self.pruned, middle));
            (low, high) =
                std::hint::select_unpredictable(below < self.paths, (middle, high), (low, middle));
            if below == self.paths {
                low = high;
            }
        }
        let (mut kept, mut winners) = (below(&self.metrics, low), below(&self.pruned, low));
        if low < high {
            let mut room = self.paths - count(&kept) - count(&winners);
            for (chosen, metrics) in [(&mut kept, &self.metrics), (&mut winners, &self.pruned)] {
                for (chosen, up_to_tie) in chosen.iter_mut().zip(below(metrics, high)) {
                    while let tied @ 1.. = up_to_tie & !*chosen
                        && room > 0
                    {
                        (*chosen, room) = (*chosen | 1 << tied.trailing_zeros(), room - 1);
                    }
                }
            }
        }
        self.exchange(kept, winners, result, first_row);
    }

    /// Moves each flipped decision of `winners` into the next lane that is not `kept`.
    #[inline(always)]
    fn exchange(&mut self, kept: LaneSet, winners: LaneSet, result: &mut [V; W], first_row: usize) {
        let (metrics, pruned) =
            (V::as_floats_mut(&mut self.metrics), V::as_floats_mut(&mut self.pruned));
        let (result, lanes) = (V::as_floats_mut(result), W * V::LANES);
        let (mut vacant, mut block) = (!kept[0], 0);
        for (first, mut winners) in (0..lanes).step_by(64).zip(winners) {
            while winners != 0 {
                while vacant == 0 {
                    block += 1;
                    vacant = !kept[block];
                }
                let winner = (first + winners.trailing_zeros() as usize) % lanes;
                let loser = (64 * block + vacant.trailing_zeros() as usize) % lanes;
                (winners, vacant) = (winners & (winners - 1), vacant & (vacant - 1));
                // A winner's own path is never a loser, since it has the smaller metric.
                std::mem::swap(&mut metrics[loser], &mut pruned[winner]);
                result[loser] = -result[winner];
                for sums in &mut self.dynamic_sums[first_row..] {
                    let sums = V::as_floats_mut(sums);
                    sums[loser] = sums[winner];
                }
            }
        }
    }
}

impl<V: Vector, const W: usize> PathList<W> for List<V, W> {
    type Vector = V;
    type Piece = V;
    const WIDTH: usize = 1;

    methods! {
        fn check_node(a: V, b: V) -> V = check_node(a, b);
        fn bit_node(a: V, b: V, bits: V) -> V = b.add(a.xor(bits.sign()));
        fn spread(common: &[V], word: usize) -> V = V::splat(V::as_floats(common)[word]);
        fn follow(values: &[V; W], indices: V) -> V = V::gather(values, indices);
        fn identity(&self) -> [V; W] = self.identity;
    }

    #[inline(always)]
    fn reset(&mut self, sums_unvisited: bool) {
        let never = [V::splat(NEVER); W];
        (self.metrics, self.unvisited, self.pruned) = (never, never, never);
        (self.paths, self.sums_unvisited, V::as_floats_mut(&mut self.metrics)[0]) =
            (1, sums_unvisited, 0.0);
        self.dynamic_sums.fill([V::splat(0.0); W]);
    }

    #[inline(always)]
    fn active(&self) -> usize {
        (self.paths.next_multiple_of(GROUP) / V::LANES).min(W)
    }

    #[inline(always)]
    fn decide(&mut self, schedule: &Schedule, leaf: &Leaf, llr: &mut [V; W]) -> [V; W] {
        let mut result = self.identity;
        let &Leaf::Information(Information { frozen_after, first_row, feeds }) = leaf else {
            if let Leaf::Dynamic(number) = *leaf {
                for (v, sums) in
                    self.dynamic_sums[number / 32].iter().enumerate().take(self.active())
                {
                    let bit = sums.shift_left(number as u32 % 32).sign();
                    (llr[v], result[v]) = (llr[v].xor(bit), result[v].or(bit));
                }
            }
            self.force_zero(llr);
            return result;
        };
        for v in 0..self.active() {
            self.metrics[v] = add_correction(self.metrics[v], llr[v]);
            self.pruned[v] = self.metrics[v].add(llr[v].abs());
            result[v] = result[v].or(llr[v].sign());
        }
        self.select(&mut result, first_row);
        let active = self.active();
        for (sums, &feed) in self.dynamic_sums[first_row..].iter_mut().zip(&schedule.feeds[feeds..])
        {
            if feed != 0 {
                for (sums, result) in sums[..active].iter_mut().zip(&result) {
                    *sums = V::select(result.has_bit(0), sums.xor(V::splat_int(feed)), *sums);
                }
            }
        }
        if self.sums_unvisited {
            for (unvisited, pruned) in self.unvisited[..active].iter_mut().zip(&self.pruned) {
                *unvisited = merge_metrics(*unvisited, pruned.add(V::splat(frozen_after)));
            }
        }
        result
    }

    #[inline(always)]
    fn force_zero(&mut self, llr: &[V; W]) {
        let active = self.active();
        for (metric, &llr) in self.metrics[..active].iter_mut().zip(llr) {
            *metric = add_correction(metric.sub(llr.min(V::splat(0.0))), llr);
        }
    }

    #[inline(always)]
    fn rebase(&mut self, _: f32) {
        let best = V::as_floats(&self.metrics)
            .iter()
            .fold(u32::MAX, |best, metric| best.min(metric.to_bits()));
        for metric in self.metrics.iter_mut().chain(&mut self.unvisited) {
            *metric = metric.sub(V::splat_int(best));
        }
    }
}

/// A bit for each lane.
type LaneSet = [u64; 4];

/// The lanes whose metrics, read as integers, are less than `limit`.
#[inline(always)]
fn below<V: Vector, const W: usize>(metrics: &[V; W], limit: u32) -> LaneSet {
    let mut lanes = [0; 4];
    for (v, metrics) in metrics.iter().enumerate() {
        let bits = u64::from(V::mask_bits(metrics.less_int(V::splat_int(limit))));
        lanes[v * V::LANES / 64 % 4] |= bits << (v * V::LANES % 64);
    }
    lanes
}

#[inline(always)]
fn count(lanes: &LaneSet) -> usize {
    (lanes[0].count_ones() + lanes[1].count_ones() + lanes[2].count_ones() + lanes[3].count_ones())
        as usize
}
