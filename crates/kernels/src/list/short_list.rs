//! Lists of up to 32 paths. A row holds those of several words, in one piece of `R` registers.

use super::NEVER;
use super::arithmetic::Arithmetic;
use super::paths::{Paths, lanes};
use super::schedule::{Information, Leaf, Schedule, splits};
use super::search::PathList;
use crate::vector::{Lanes, methods, row};

const MOST_SPLITS: usize = splits(super::MAX_SHORT_LIST);

/// `L` is the list size rounded up to a power of two; the lanes beyond the list stay dead.
pub(super) struct List<V, const L: usize, const R: usize> {
    metrics: [V; R],
    /// The mass pruned from each lane. It belongs to the word, so it follows no path.
    unvisited: [V; R],
    dynamic_sums: Vec<[V; R]>,
    /// All ones in the lanes of the list.
    in_list: [V; R],
    /// Indices that reverse the list.
    reversal: [V; R],
    sums_unvisited: bool,
}

impl<V: Arithmetic, const L: usize, const R: usize> List<V, L, R> {
    pub(super) fn new(schedule: &Schedule, list_size: usize) -> Self {
        let zero = Lanes::splat(0.0);
        Self {
            metrics: zero,
            unvisited: zero,
            dynamic_sums: vec![zero; schedule.dynamic_rows],
            in_list: Paths::<V, L, R>::by_path(
                |path| if path < list_size { usize::MAX } else { 0 },
            ),
            reversal: Paths::<V, L, R>::by_path(|path| {
                if path < list_size { list_size - 1 - path } else { path }
            })
            .or(Paths::<V, L, R>::first()),
            sums_unvisited: false,
        }
    }

    /// Sorts each list, with these rows of code bits. Returns its metrics and, in all its lanes, the
    /// metric of the unvisited mass.
    #[inline(always)]
    pub(super) fn finish(&self, rows: &mut [[[V; R]; 1]]) -> [[[V; R]; 1]; 2] {
        let keys = Paths::<V, L, R>::keys(self.metrics, false);
        let ranking = Paths::<V, L, R>::origins(Paths::<V, L, R>::sort(keys));
        for [bits] in rows {
            *bits = Paths::<V, L, R>::follow(*bits, ranking);
        }
        let unvisited = Paths::<V, L, R>::reduce(
            self.unvisited,
            #[inline(always)]
            |a, b| V::merge_metrics(a, b),
        );
        [[Paths::<V, L, R>::follow(self.metrics, ranking)], [unvisited]]
    }

    /// Extends each path by both values of a bit, and keeps the best. Returns each survivor's bit
    /// and origin, and whether any has moved.
    #[inline(always)]
    fn branch(&mut self, llr: [V; R], frozen_after: f32) -> ([V; R], bool) {
        self.metrics = V::add_correction(self.metrics, llr);
        let (mut pruned, mut result) =
            (self.metrics.add(llr.abs()), llr.sign().or(Paths::<V, L, R>::identity()));
        let has_moved = const { L > 1 } && self.select(llr, &mut pruned, &mut result);
        self.prune(pruned, frozen_after);
        (result, has_moved)
    }

    /// Each frozen bit still to come invalidates half of the leaves below a pruned path.
    #[inline(always)]
    fn prune(&mut self, metrics: [V; R], frozen_after: f32) {
        if self.sums_unvisited {
            self.unvisited =
                V::merge_metrics(self.unvisited, metrics.add(Lanes::splat(frozen_after)));
        }
    }

    #[inline(always)]
    fn follow_sums(&mut self, first_row: usize, origins: [V; R]) {
        for sums in &mut self.dynamic_sums[first_row..] {
            *sums = Paths::<V, L, R>::follow(*sums, origins);
        }
    }

    #[inline(always)]
    fn feed_sums(&mut self, first_row: usize, feeds: &[u32], is_one: [V::Mask; R]) {
        for (sums, &feed) in self.dynamic_sums[first_row..].iter_mut().zip(feeds) {
            if feed != 0 {
                *sums = Lanes::select(is_one, sums.xor(Lanes::splat_int(feed)), *sums);
            }
        }
    }

    /// Lets flipped decisions, whose metrics come in `pruned`, displace worse paths. Returns
    /// whether any did. A word in which none does stays as it is, so that its output does not
    /// depend on its neighbours or on the width of the registers.
    #[inline(always)]
    fn select(&mut self, llr: [V; R], pruned: &mut [V; R], result: &mut [V; R]) -> bool {
        let (kept, flipped) =
            (Paths::<V, L, R>::keys(self.metrics, false), Paths::<V, L, R>::keys(*pruned, true));
        let worst = Paths::<V, L, R>::reduce(
            kept.and(self.in_list),
            #[inline(always)]
            |a, b| a.max_int(b),
        );
        let mut winners = 0;
        for mask in flipped.less_int(worst) {
            winners |= V::mask_bits(mask);
        }
        if winners == 0 {
            return false;
        }
        if const { L > 8 && (V::IS_FAST || V::LANES < 8) } {
            self.displace_apart(llr, [kept, flipped, worst], pruned, result);
        } else {
            self.displace(llr, [kept, flipped, worst], pruned, result);
        }
        true
    }

    /// A long sorting network, compiled once and not at each place that branches. The call costs a
    /// few per cent, so the exact x86 kernels do without it.
    #[inline(never)]
    fn displace_apart(
        &mut self,
        llr: [V; R],
        keys: [[V; R]; 3],
        pruned: &mut [V; R],
        result: &mut [V; R],
    ) {
        V::enable(
            #[inline(always)]
            || self.displace(llr, keys, pruned, result),
        );
    }

    /// Keeps the best of the `kept` and the `flipped` keys.
    #[inline(always)]
    fn displace(
        &mut self,
        llr: [V; R],
        [kept, flipped, worst]: [[V; R]; 3],
        pruned: &mut [V; R],
        result: &mut [V; R],
    ) {
        // Of one list ascending and one descending, the smaller in each lane are the best of both.
        let (kept, flipped) = (Paths::<V, L, R>::sort(kept), Paths::<V, L, R>::sort(flipped));
        let changes = Paths::<V, L, R>::follow(flipped, Paths::<V, L, R>::first()).less_int(worst);
        let flipped = Paths::<V, L, R>::follow(flipped, self.reversal);
        let survivors = Lanes::select(changes, kept.min_int(flipped), Paths::<V, L, R>::numbers());
        *pruned = Lanes::select(changes, Paths::<V, L, R>::metrics(kept.max_int(flipped)), *pruned);

        let (parents, flips) =
            (Paths::<V, L, R>::origins(survivors), Paths::<V, L, R>::marks(survivors));
        let (llr, metrics) = (
            Paths::<V, L, R>::follow(llr, parents),
            Paths::<V, L, R>::follow(self.metrics, parents),
        );
        self.metrics = Lanes::select(flips.has_bit(0), metrics.add(llr.abs()), metrics);
        *result = llr.xor(flips).sign().or(parents);
    }
}

impl<V: Arithmetic, const L: usize, const R: usize> PathList<1> for List<V, L, R> {
    type Vector = V;
    type Piece = [V; R];
    const WIDTH: usize = R.div_ceil(L);

    methods! {
        fn check_node(a: [V; R], b: [V; R]) -> [V; R] = V::check_node(a, b);
        fn bit_node(a: [V; R], b: [V; R], bits: [V; R]) -> [V; R] = V::bit_node(a, b, bits);
        fn follow(values: &[[V; R]; 1], indices: [V; R]) -> [V; R] = Paths::<V, L, R>::follow(values[0], indices);
        fn active(&self) -> usize = 1;
        fn identity(&self) -> [[V; R]; 1] = [Paths::<V, L, R>::identity()];
    }

    #[inline(always)]
    fn spread(common: &[V], first_word: usize) -> [V; R] {
        let words = Paths::<V, L, R>::load(lanes!(lane => lane / L))
            .or(Lanes::splat_int(first_word as u32));
        row!(r => if L == 1 { common[r] } else { common[r / L].permute(words[r]) })
    }

    #[inline(always)]
    fn reset(&mut self, sums_unvisited: bool) {
        self.sums_unvisited = sums_unvisited;
        let is_first = Paths::<V, L, R>::numbers().less_int(Lanes::splat_int(1));
        self.metrics = Lanes::select(is_first, Lanes::splat(0.0), Lanes::splat(NEVER));
        self.unvisited = Lanes::splat(NEVER);
        self.dynamic_sums.fill(Lanes::splat(0.0));
    }

    #[inline(always)]
    fn decide(
        &mut self,
        schedule: &Schedule,
        leaf: &Leaf,
        &mut [llr]: &mut [[V; R]; 1],
    ) -> [[V; R]; 1] {
        let &Leaf::Information(Information { frozen_after, first_row, feeds }) = leaf else {
            let (bits, bit) = (V::BITS as usize, <[V; R]>::splat(0.0));
            let bit = match *leaf {
                Leaf::Dynamic(number) => {
                    self.dynamic_sums[number / bits].shift_left((number % bits) as u32).sign()
                }
                _ => bit,
            };
            self.force_zero(&[V::flip(llr, bit)]);
            return [bit.or(Paths::<V, L, R>::identity())];
        };
        let (result, has_moved) = self.branch(llr, frozen_after);
        if has_moved {
            self.follow_sums(first_row, result);
        }
        self.feed_sums(first_row, &schedule.feeds[feeds..], result.has_bit(0));
        [result]
    }

    /// The list branches only at the least reliable code bits. The words that flip any other are
    /// left to the unvisited mass.
    #[inline(always)]
    fn decide_free(
        &mut self,
        schedule: &Schedule,
        node: &Information,
        llrs: &[[[V; R]; 1]],
    ) -> [[V; R]; 1] {
        let splits = const { splits(L) };
        // Magnitudes with their positions in the last bits: the least, in order, and all the rest.
        let (mut least, mut rest) = ([Lanes::splat(NEVER); MOST_SPLITS], Lanes::splat(NEVER));
        let mut result = Paths::<V, L, R>::identity();
        for (position, &[llr]) in (0..).zip(llrs) {
            result = result.or(llr.sign().shift_right(position));
            let mut key = llr.abs().and(Lanes::splat_int(!7)).or(Lanes::splat_int(position));
            for least in &mut least[..splits] {
                (*least, key) = (key.min_int(*least), key.max_int(*least));
            }
            if position as usize >= splits {
                rest = V::merge_metrics(rest, key);
            }
        }
        self.metrics = V::add_correction(self.metrics, rest);
        self.prune(self.metrics.add(rest), node.frozen_after);
        let bit_at = V::from_table(lanes!(lane => 1_u32 << (V::BITS - 1) >> (lane % 8)), 0);
        for &key in &least[..splits] {
            let key = Paths::<V, L, R>::follow(key, result);
            let (flip, _) = self.branch(key, node.frozen_after);
            let position = Paths::<V, L, R>::follow(key, flip);
            result = Paths::<V, L, R>::follow(result, flip);
            result = Lanes::select(
                flip.has_bit(0),
                result.xor(row!(r => bit_at.permute(position[r]))),
                result,
            );
        }
        let rows = self.dynamic_sums.len() - node.first_row;
        if rows > 0 {
            self.follow_sums(node.first_row, result);
            for position in 0..llrs.len() {
                let feeds = &schedule.feeds[node.feeds + position * rows..];
                self.feed_sums(node.first_row, feeds, result.has_bit(position as u32));
            }
        }
        [result]
    }

    #[inline(always)]
    fn force_zero(&mut self, &[llr]: &[[V; R]; 1]) {
        self.metrics = V::add_correction(self.metrics.sub(llr.min(Lanes::splat(0.0))), llr);
    }

    #[inline(always)]
    fn rebase(&mut self, frozen: f32) {
        let best = Paths::<V, L, R>::reduce(
            self.metrics,
            #[inline(always)]
            |a, b| a.min_int(b),
        );
        if const { V::IS_FAST } {
            // A saturated lane must not come back to life.
            let is_alive = self.metrics.less_int(Lanes::splat(NEVER));
            self.metrics = Lanes::select(is_alive, self.metrics.sub(best), self.metrics);
            self.unvisited = self.unvisited.sub(best.sub(Lanes::splat(frozen)));
        } else {
            (self.metrics, self.unvisited) = (self.metrics.sub(best), self.unvisited.sub(best));
        }
    }
}
