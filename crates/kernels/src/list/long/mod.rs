//! The decoder of lists above 32, whose search takes one word at a time.

mod list;

use crate::list::Precoding;

use self::list::List;
use super::arithmetic::Arithmetic;
use super::schedule::{Schedule, rows_of};
use super::search::Search;
use super::soft::Lists;
use super::tile::Tile;
use super::unpack;
use crate::list::{Engine, MAX_LIST_SIZE, SoftOutput};
use crate::vector::{Vector, merge_metrics};

pub(super) fn engine<V: Vector>(
    code: &Precoding,
    list_size: usize,
    output: SoftOutput,
) -> Box<dyn Engine> {
    macro_rules! decoder {
        ($narrowest:literal $middle:literal $widest:literal) => {
            if const { V::LANES == 16 } {
                Box::new(Decoder::<V, $widest>::new(code, list_size, output))
            } else if const { V::LANES == 8 } {
                Box::new(Decoder::<V, $middle>::new(code, list_size, output))
            } else {
                Box::new(Decoder::<V, $narrowest>::new(code, list_size, output))
            }
        };
    }
    match list_size {
        ..=64 => decoder!(16 8 4),
        65..=128 => decoder!(32 16 8),
        _ => decoder!(64 32 16),
    }
}

/// `W` vectors have room for the list.
struct Decoder<V: Vector, const W: usize> {
    schedule: Schedule,
    output: SoftOutput,
    tile: Tile<V>,
    search: Search<List<V, W>, W>,
    /// With a word in each lane and a vector for each path, the best first: metrics, unvisited
    /// mass, and code bits.
    lists: Vec<[V; MAX_LIST_SIZE]>,
    /// Each path's metric above its number.
    ranking: Vec<u64>,
}

impl<V: Vector, const W: usize> Decoder<V, W> {
    fn new(code: &Precoding, list_size: usize, output: SoftOutput) -> Self {
        let schedule = Schedule::new::<V>(code, list_size);
        Self {
            output,
            tile: Tile::new(code.0.len(), 1),
            search: Search::new(&schedule, List::new(&schedule, list_size)),
            lists: vec![[V::splat(0.0); MAX_LIST_SIZE]; 2 + rows_of::<V>(schedule.levels)],
            ranking: Vec::with_capacity(list_size),
            schedule,
        }
    }

    /// Finds the list of one word of the tile, and leaves it unsorted in `ranking`.
    fn search_word(&mut self, word: usize, sums_unvisited: bool) {
        V::enable(
            #[inline(always)]
            || self.search.run(&self.schedule, &self.tile.llrs, word, sums_unvisited),
        );
        let metrics = &V::as_floats(&self.search.list.metrics)[..self.schedule.paths];
        self.ranking.clear();
        self.ranking.extend(
            (0..).zip(metrics).map(|(path, metric)| u64::from(metric.to_bits()) << 32 | path),
        );
    }

    /// Sorts the list that was just found into a lane of `lists`.
    fn keep_list(&mut self, word: usize) {
        self.ranking.sort_unstable();
        let list = &self.search.list;
        let rows = [&list.metrics, &list.unvisited].into_iter().chain(&self.search.stack);
        for (table, row) in self.lists.iter_mut().zip(rows) {
            let row = V::as_floats(row);
            for (words, &key) in
                V::as_floats_mut(table).chunks_exact_mut(V::LANES).zip(&self.ranking)
            {
                words[word] = row[key as usize % row.len()];
            }
        }
    }

    #[inline(always)]
    fn write_soft_outputs(&mut self) {
        // Pairs of like masses lose less to the cut-off of the correction than a running sum.
        let (unvisited, mut count) = (&mut self.lists[1], self.schedule.paths);
        while count > 1 {
            let half = count.div_ceil(2);
            for path in half..count {
                unvisited[path - half] = merge_metrics(unvisited[path - half], unvisited[path]);
            }
            count = half;
        }
        let unvisited = unvisited[0];
        let lists = Lists::new(self.lists[0], unvisited, self.schedule.paths);
        for (llrs, &bits) in self.tile.root().chunks_mut(V::CHUNK).zip(&self.lists[2..]) {
            lists.write(self.output, bits, llrs, 1);
        }
    }
}

impl<V: Vector, const W: usize> Engine for Decoder<V, W> {
    fn decode(&mut self, llrs: &[f32], removed: Option<&[usize]>, extrinsic: &mut [f32]) {
        let size = V::LANES << self.schedule.levels;
        for (index, (llrs, extrinsic)) in
            llrs.chunks(size).zip(extrinsic.chunks_mut(size)).enumerate()
        {
            let words = llrs.len() >> self.schedule.levels;
            let removed = removed.map(|positions| &positions[index * V::LANES..][..words]);
            self.tile.load(llrs, &self.schedule.spine, removed);
            for word in 0..words {
                self.search_word(word, self.output == SoftOutput::Codebook);
                self.keep_list(word);
            }
            V::enable(
                #[inline(always)]
                || self.write_soft_outputs(),
            );
            self.tile.store(extrinsic);
        }
    }

    fn decide(&mut self, llrs: &[f32], bits: &mut [u8]) {
        let (length, size) = (1 << self.schedule.levels, V::LANES << self.schedule.levels);
        for (llrs, bits) in llrs.chunks(size).zip(bits.chunks_mut(size)) {
            self.tile.load(llrs, &self.schedule.spine, None);
            for (word, bits) in bits.chunks_exact_mut(length).enumerate() {
                self.search_word(word, false);
                let best = self.ranking.iter().min().map_or(0, |&key| key as u32 as usize);
                for (row, bits) in self.search.stack.iter().zip(bits.chunks_mut(V::CHUNK)) {
                    unpack(V::as_floats(row)[best].to_bits(), bits);
                }
            }
        }
    }
}
