//! `implementation: fast`: the way into 16-bit lanes, the soft output there, and the way out.

use super::NEVER;
use super::arithmetic::Arithmetic;
use super::schedule::rows_of;
use super::search::family;
use super::short::Decoder;
use crate::list::{Engine, SoftOutput};
use crate::vector::{Lanes, Narrow, Vector, row};

/// Shorter words do not fill the widest register.
pub(super) const LEAST_LENGTH: usize = 16;
/// Inputs saturate here, which leaves a metric room for a dozen wrong ones.
pub const INPUT_LIMIT: f32 = 40.0;

impl<V: Vector, const L: usize, const R: usize> Decoder<Narrow<V>, L, R> {
    const WORDS_IN_VECTOR: usize = 2 * V::LANES;

    /// The word of a vector in the even or odd half of each float's lane. Words go to the blocks
    /// in turn, so that a few of them need few rows.
    #[inline(always)]
    fn word_at(lane: usize, half: usize) -> usize {
        (2 * lane + half) % 8 * Narrow::<V>::BLOCKS + lane / 4
    }

    /// Takes words of natural LLRs, and works down the spine.
    #[inline(always)]
    fn load(&mut self, llrs: &[f32]) {
        let (length, limit) = (1 << self.schedule.levels, V::splat(INPUT_LIMIT));
        for (vector, llrs) in llrs.chunks(Self::WORDS_IN_VECTOR * length).enumerate() {
            for (strip, target) in
                self.tile.root().chunks_exact_mut(V::LANES * Self::WIDTH).enumerate()
            {
                let mut block = [limit; 16];
                for (lane, pairs) in block.iter_mut().enumerate().take(V::LANES) {
                    let mut halves = [limit; 2];
                    for (half, values) in halves.iter_mut().enumerate() {
                        let first = Self::word_at(lane, half) * length + strip * V::LANES;
                        if let Some(llrs) = llrs.get(first..first + V::LANES) {
                            *values = V::load(llrs).min(limit).max(V::splat(-INPUT_LIMIT));
                        }
                    }
                    *pairs = Narrow::pack(halves[0], halves[1]);
                }
                for (position, &words) in V::transpose(block).iter().enumerate().take(V::LANES) {
                    target[position * Self::WIDTH + vector] = Narrow(words);
                }
            }
        }
        for (depth, &turns_left) in self.schedule.spine.iter().enumerate() {
            let (child, first, second) =
                family(&mut self.tile.llrs, (length >> (depth + 1)) * Self::WIDTH);
            for ((child, &a), &b) in child.iter_mut().zip(first).zip(second) {
                *child = if turns_left { a.check_node(b) } else { a.add(b) };
            }
        }
    }

    /// Writes out the root, word after word.
    #[inline(always)]
    fn store(&mut self, words: &mut [f32]) {
        let length = 1 << self.schedule.levels;
        for (vector, words) in words.chunks_mut(Self::WORDS_IN_VECTOR * length).enumerate() {
            for (strip, source) in self.tile.root().chunks_exact(V::LANES * Self::WIDTH).enumerate()
            {
                let mut block = [V::splat(0.0); 16];
                for (position, words) in block.iter_mut().enumerate().take(V::LANES) {
                    *words = source[position * Self::WIDTH + vector].0;
                }
                for (lane, &pairs) in V::transpose(block).iter().enumerate().take(V::LANES) {
                    for (half, values) in Narrow::unpack(pairs).into_iter().enumerate() {
                        let first = Self::word_at(lane, half) * length + strip * V::LANES;
                        if let Some(target) = words.get_mut(first..first + V::LANES) {
                            values.store(target);
                        }
                    }
                }
            }
        }
    }

    /// Replaces the input LLRs in one vector of the tile by their soft outputs. The `R` registers
    /// of a row are positions here.
    #[inline(always)]
    fn write_soft_outputs(&mut self, vector: usize) {
        let (zero, never) = (<[Narrow<V>; R]>::splat(0.0), Lanes::splat(NEVER));
        let (gaps, unvisited) = (self.by_path(0, vector), [self.by_path(1, vector)[0]; R]);
        for chunk in 0..rows_of::<Narrow<V>>(self.schedule.levels) {
            let bits = self.by_path(2 + chunk, vector);
            let rows = self.tile.root()[chunk * 8 * Self::WIDTH..][..8 * Self::WIDTH]
                .chunks_exact_mut(R * Self::WIDTH);
            for (first, llrs) in (0..8).step_by(R).zip(rows) {
                let llr = row!(r => llrs[r * Self::WIDTH + vector]);
                let best_bits = row!(r => bits[0].shift_left(first + r as u32));
                let towards_best = Arithmetic::flip(llr, best_bits);
                let (mut agreeing, mut opposing) = ([gaps[0]; R], never);
                if self.output == SoftOutput::Codebook {
                    let likelier = Arithmetic::add_correction(unvisited, towards_best);
                    agreeing =
                        Arithmetic::merge_metrics(agreeing, likelier.sub(towards_best.min(zero)));
                    opposing = likelier.add(towards_best.max(zero));
                }
                for path in 1..L {
                    let difference = bits[path].xor(bits[0]).shift_left(first);
                    let opposes = row!(r => difference.has_bit(r as u32));
                    let merged = Arithmetic::merge_metrics(
                        Lanes::select(opposes, opposing, agreeing),
                        [gaps[path]; R],
                    );
                    opposing = Lanes::select(opposes, merged, opposing);
                    agreeing = Lanes::select(opposes, agreeing, merged);
                }
                let mut posterior = opposing.sub(agreeing);
                if self.output == SoftOutput::List {
                    // Merging dead paths takes a little off `NEVER`.
                    let is_opposed = opposing.less_int(never.sub(Lanes::splat(L as f32)));
                    posterior = Lanes::select(
                        is_opposed,
                        posterior,
                        [gaps[self.schedule.paths - 1].sub(gaps[0]); R],
                    );
                }
                let extrinsic = Arithmetic::flip(posterior.sub(towards_best), best_bits);
                for (position, value) in extrinsic.into_iter().enumerate() {
                    llrs[position * Self::WIDTH + vector] = value;
                }
            }
        }
    }

    /// Decodes as many words as a tile holds, and returns their number.
    fn find_lists(&mut self, llrs: &[f32], sums_unvisited: bool) -> usize {
        V::enable(
            #[inline(always)]
            || self.load(llrs),
        );
        let words = llrs.len() >> self.schedule.levels;
        self.search_tile(words.div_ceil(Narrow::<V>::BLOCKS), sums_unvisited);
        words
    }

    fn tile_size(&self) -> usize {
        (Self::WORDS * Narrow::<V>::BLOCKS) << self.schedule.levels
    }
}

impl<V: Vector, const L: usize, const R: usize> Engine for Decoder<Narrow<V>, L, R> {
    fn decode(&mut self, llrs: &[f32], removed: Option<&[usize]>, extrinsic: &mut [f32]) {
        assert!(removed.is_none(), "ESCL's rule `paper` takes an exact engine");
        let size = self.tile_size();
        for (llrs, extrinsic) in llrs.chunks(size).zip(extrinsic.chunks_mut(size)) {
            let words = self.find_lists(llrs, self.output == SoftOutput::Codebook);
            V::enable(
                #[inline(always)]
                || {
                    for vector in 0..words.div_ceil(Self::WORDS_IN_VECTOR) {
                        self.write_soft_outputs(vector);
                    }
                    self.store(extrinsic);
                },
            );
        }
    }

    fn decide(&mut self, llrs: &[f32], bits: &mut [u8]) {
        let (length, size) = (1 << self.schedule.levels, self.tile_size());
        for (llrs, bits) in llrs.chunks(size).zip(bits.chunks_mut(size)) {
            self.find_lists(llrs, false);
            for (word, bits) in bits.chunks_exact_mut(length).enumerate() {
                let (block, first_lane) =
                    (word % Narrow::<V>::BLOCKS, word / Narrow::<V>::BLOCKS * L);
                let tables = self.lists.chunks_exact(Self::WIDTH * L).skip(2);
                for (table, bits) in tables.zip(bits.chunks_exact_mut(<Narrow<V>>::CHUNK)) {
                    let pair = V::as_floats(std::slice::from_ref(&table[first_lane / 8].0))
                        [4 * block + first_lane % 8 / 2];
                    super::unpack(pair.to_bits() << (16 * (1 - first_lane % 2)), bits);
                }
            }
        }
    }
}
