//! Which bits form which words.
//!
//! Bits come in blocks, and each block brings batches of words. A word takes its bits from that
//! block and from earlier ones. Every bit lies in two words, and the words of one batch share no
//! bit. A position of a word is an *edge*; a block's edges are numbered word after word.

use std::ops::Range;

use pppc_codes::Code;

/// A bit as a word sees it: so many blocks back, and with this index in its block.
pub(crate) type Place = (usize, usize);

/// Words of one code that are decoded together.
pub(crate) struct WordBatch {
    /// The number of its code, and of that code's decoder.
    pub(crate) code: usize,
    pub(crate) words: Range<usize>,
    pub(crate) edges: Range<usize>,
}

/// Where a bit stands in one of its words.
#[derive(Clone, Copy, Default)]
pub(crate) struct Socket {
    /// By how many blocks the word comes after the bit.
    pub(crate) ahead: u8,
    pub(crate) code: u8,
    pub(crate) position: u16,
    pub(crate) word: u32,
}

pub(crate) struct Wiring {
    pub(crate) codes: Vec<Code>,
    pub(crate) batches: Vec<WordBatch>,
    pub(crate) block_bits: usize,
    /// How many blocks back a word reaches.
    pub(crate) reach: usize,
    /// The words of so many first blocks hold zeros in place of the bits of earlier blocks.
    pub(crate) rest: usize,
    /// The place of each edge's bit.
    pub(crate) back: Vec<u8>,
    pub(crate) bit: Vec<u32>,
    pub(crate) sockets: Vec<[Socket; 2]>,
}

impl Wiring {
    /// Each batch is the number of its code, and the places of each word's bits.
    pub(crate) fn new(
        codes: Vec<Code>,
        batches: Vec<(usize, Vec<Vec<Place>>)>,
        rest: usize,
    ) -> Self {
        let places = || batches.iter().flat_map(|(_, words)| words).flatten();
        let block_bits = places().count() / 2;
        let (mut sockets, mut filled) =
            (vec![[Socket::default(); 2]; block_bits], vec![0_u8; block_bits]);
        let (mut spans, mut word, mut edge) = (Vec::new(), 0, 0);
        for &(code, ref words) in &batches {
            let (first_word, first_edge) = (word, edge);
            for places in words {
                for (position, &(back, bit)) in places.iter().enumerate() {
                    sockets[bit][usize::from(filled[bit])] = Socket {
                        ahead: back as u8,
                        code: code as u8,
                        position: position as u16,
                        word: word as u32,
                    };
                    filled[bit] += 1;
                }
                (word, edge) = (word + 1, edge + places.len());
            }
            spans.push(WordBatch { code, words: first_word..word, edges: first_edge..edge });
        }
        Self {
            codes,
            batches: spans,
            block_bits,
            reach: places().map(|place| place.0).max().unwrap_or(0),
            rest,
            back: places().map(|place| place.0 as u8).collect(),
            bit: places().map(|place| place.1 as u32).collect(),
            sockets,
        }
    }

    /// The words that a block brings.
    pub(crate) fn words(&self) -> usize {
        self.batches.last().map_or(0, |batch| batch.words.end)
    }

    /// Whether an edge of this block holds a known zero.
    pub(crate) fn is_known(&self, block: usize, edge: usize) -> bool {
        block < self.rest && self.back[edge] > 0
    }

    /// The room of a block in a ring. It is a power of two, so that a mask wraps an index.
    #[inline]
    pub(crate) fn slot_bits(&self) -> usize {
        self.block_bits.next_power_of_two()
    }

    /// Where the bit of an edge lies in a ring of `slots` blocks, which is a power of two.
    #[inline]
    pub(crate) fn in_ring(&self, slots: usize, block: usize, edge: usize) -> usize {
        (block.wrapping_sub(self.back[edge].into()) & (slots - 1)) * self.slot_bits()
            + self.bit[edge] as usize
    }
}

/// For each 32 parity checks of a code in turn, what a one at every position adds to them.
pub fn syndrome_columns(code: &Code) -> Vec<u32> {
    let (checks, length) = (code.parity_check_matrix(), code.length());
    let mut columns = vec![0; checks.rows().div_ceil(32) * length];
    for row in 0..checks.rows() {
        checks
            .support(row)
            .for_each(|position| columns[row / 32 * length + position] |= 1 << (row % 32));
    }
    columns
}
