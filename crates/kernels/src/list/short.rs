//! The decoder of lists up to 32, whose search takes several words at a time.

use crate::list::Precoding;

use super::arithmetic::Arithmetic;
use super::schedule::{Schedule, rows_of};
use super::search::{PathList, Search};
use super::short_list::List;
use super::soft::Lists;
use super::tile::Tile;
use super::unpack;
use crate::list::{Engine, SoftOutput};
use crate::vector::Vector;

pub(super) struct Decoder<V: Arithmetic, const L: usize, const R: usize> {
    pub(super) schedule: Schedule,
    pub(super) output: SoftOutput,
    pub(super) tile: Tile<V>,
    search: Search<List<V, L, R>, 1>,
    /// For the tile's words, as the search leaves them: metrics, unvisited mass, and code bits.
    pub(super) lists: Vec<V>,
}

impl<V: Arithmetic, const L: usize, const R: usize> Decoder<V, L, R> {
    pub(super) const WIDTH: usize = List::<V, L, R>::WIDTH;
    pub(super) const WORDS: usize = Self::WIDTH * V::LANES;

    pub(super) fn new(code: &Precoding, list_size: usize, output: SoftOutput) -> Self {
        let (schedule, zero) = (Schedule::new::<V>(code, list_size), V::splat(0.0));
        Self {
            output,
            tile: Tile::new(1 << schedule.levels, Self::WIDTH),
            search: Search::new(&schedule, List::new(&schedule, list_size)),
            lists: vec![zero; (2 + rows_of::<V>(schedule.levels)) * Self::WIDTH * L],
            schedule,
        }
    }

    /// Finds the lists of the tile's first `words` words.
    pub(super) fn search_tile(&mut self, words: usize, sums_unvisited: bool) {
        for first_word in (0..words).step_by(R * V::LANES / L) {
            V::enable(
                #[inline(always)]
                || self.search_row(first_word, sums_unvisited),
            );
        }
    }

    #[inline(always)]
    fn search_row(&mut self, first_word: usize, sums_unvisited: bool) {
        self.search.run(&self.schedule, &self.tile.llrs, first_word, sums_unvisited);
        let codewords = &mut self.search.stack[..rows_of::<V>(self.schedule.levels)];
        let metrics = self.search.list.finish(codewords);
        let start = first_word * L / V::LANES;
        let tables = self.lists.chunks_exact_mut(Self::WIDTH * L);
        for (table, [row]) in tables.zip(metrics.iter().chain(&self.search.stack)) {
            table[start..start + R].copy_from_slice(row);
        }
    }

    /// One vector of words from a table of `lists`, with a vector for each path.
    #[inline(always)]
    pub(super) fn by_path(&self, table: usize, vector: usize) -> [V; L] {
        let mut paths = [V::splat(0.0); L];
        paths.copy_from_slice(&self.lists[(table * Self::WIDTH + vector) * L..][..L]);
        // Each perfect shuffle moves one bit of the word's number down into the lane's.
        for _ in 0..V::LANES.ilog2() {
            let before = paths;
            for pair in 0..L / 2 {
                (paths[2 * pair], paths[2 * pair + 1]) =
                    before[pair].interleave(before[pair + L / 2]);
            }
        }
        paths
    }
}

impl<V: Vector, const L: usize, const R: usize> Decoder<V, L, R> {
    /// Replaces the input LLRs of the tile's first `words` words by their soft outputs.
    #[inline(always)]
    fn write_soft_outputs(&mut self, words: usize) {
        for vector in 0..words.div_ceil(V::LANES) {
            let (metrics, unvisited) = (self.by_path(0, vector), self.by_path(1, vector));
            let lists = Lists::<V, L>::new(metrics, unvisited[0], self.schedule.paths);
            for chunk in 0..rows_of::<V>(self.schedule.levels) {
                let (bits, first) =
                    (self.by_path(2 + chunk, vector), chunk * V::CHUNK * Self::WIDTH + vector);
                lists.write(self.output, bits, &mut self.tile.root()[first..], Self::WIDTH);
            }
        }
    }
}

impl<V: Vector, const L: usize, const R: usize> Engine for Decoder<V, L, R> {
    fn decode(&mut self, llrs: &[f32], removed: Option<&[usize]>, extrinsic: &mut [f32]) {
        let size = Self::WORDS << self.schedule.levels;
        for (index, (llrs, extrinsic)) in
            llrs.chunks(size).zip(extrinsic.chunks_mut(size)).enumerate()
        {
            let words = llrs.len() >> self.schedule.levels;
            let removed = removed.map(|positions| &positions[index * Self::WORDS..][..words]);
            self.tile.load(llrs, &self.schedule.spine, removed);
            self.search_tile(words, self.output == SoftOutput::Codebook);
            V::enable(
                #[inline(always)]
                || self.write_soft_outputs(words),
            );
            self.tile.store(extrinsic);
        }
    }

    fn decide(&mut self, llrs: &[f32], bits: &mut [u8]) {
        let (length, size) = (1 << self.schedule.levels, Self::WORDS << self.schedule.levels);
        for (llrs, bits) in llrs.chunks(size).zip(bits.chunks_mut(size)) {
            self.tile.load(llrs, &self.schedule.spine, None);
            self.search_tile(llrs.len() / length, false);
            let tables = V::as_floats(&self.lists[2 * Self::WIDTH * L..]);
            for (word, bits) in bits.chunks_exact_mut(length).enumerate() {
                for (table, bits) in
                    tables.chunks_exact(Self::WORDS * L).zip(bits.chunks_mut(V::CHUNK))
                {
                    unpack(table[word * L].to_bits(), bits);
                }
            }
        }
    }
}
