//! Systematic encoding: a block holds its message and anything else, and its parity bits are mended.

use std::ops::Range;

use pppc_codes::{BitMatrix, Code};

use super::Graph;
use crate::grid::pack;
use crate::wiring::{Wiring, syndrome_columns};

pub(crate) enum Encoder {
    /// Each word has parity bits of its own, at these positions, one for each check.
    ByWord(Vec<usize>),
    /// All checks of a block, reduced so that each has a parity bit of its own.
    Whole(BitMatrix, Vec<usize>),
}

impl Encoder {
    pub(super) fn by_word(code: &Code) -> Self {
        Self::ByWord(
            (0..code.length())
                .filter(|at| code.information_set().binary_search(at).is_err())
                .collect(),
        )
    }

    /// The encoder of a frame of one block, and its message bits. The checks of different words
    /// need not be independent.
    pub(crate) fn whole(wiring: &Wiring) -> (Self, Vec<u32>) {
        let own = wiring.codes[0].parity_check_matrix();
        let mut checks = BitMatrix::zeros(wiring.words() * own.rows(), wiring.block_bits);
        for (word, bits) in wiring.bit.chunks_exact(own.columns()).enumerate() {
            for row in 0..own.rows() {
                own.support(row)
                    .for_each(|at| checks.set(word * own.rows() + row, bits[at] as usize, true));
            }
        }
        let mut is_message = vec![true; wiring.block_bits];
        let parities = checks.reduce((0..wiring.block_bits).rev());
        parities.iter().for_each(|&bit| is_message[bit] = false);
        let message =
            (0..wiring.block_bits as u32).filter(|&bit| is_message[bit as usize]).collect();
        (Self::Whole(checks, parities), message)
    }
}

/// The last blocks of bits, with what it takes to look at their words.
pub(super) struct Words {
    /// A power of two.
    pub(super) slots: usize,
    block_bits: usize,
    slot_bits: usize,
    /// For each edge, where its bit lies in a ring, from the start of the edge's own block.
    offsets: Vec<u32>,
    columns: Vec<u32>,
    bits: Vec<u8>,
}

impl Words {
    pub(super) fn new(wiring: &Wiring, slots: usize) -> Self {
        Self {
            slots,
            block_bits: wiring.block_bits,
            slot_bits: wiring.slot_bits(),
            offsets: (0..wiring.bit.len())
                .map(|edge| wiring.in_ring(slots, 0, edge) as u32)
                .collect(),
            columns: syndrome_columns(&wiring.codes[0]),
            bits: vec![0; wiring.codes[0].length()],
        }
    }

    pub(super) fn span(&self, block: usize) -> Range<usize> {
        let start = (block & (self.slots - 1)) * self.slot_bits;
        start..start + self.block_bits
    }

    /// What a ring holds for the bits of these edges.
    #[inline(always)]
    pub(super) fn read<T: Copy>(
        &self,
        ring: &[T],
        block: usize,
        edges: Range<usize>,
    ) -> impl Iterator<Item = T> {
        gather(ring, self.span(block).start, &self.offsets[edges])
    }

    /// Puts a value for each of these edges at its bit in a ring.
    pub(super) fn write(&self, ring: &mut [u8], block: usize, edges: Range<usize>, values: &[u8]) {
        let (start, mask) = (self.span(block).start, ring.len() - 1);
        let ring = &mut ring[..=mask];
        for (&offset, &value) in self.offsets[edges].iter().zip(values) {
            ring[(start + offset as usize) & mask] = value;
        }
    }

    /// The syndrome of the word that begins at an edge, 32 checks at a time.
    #[inline(always)]
    fn syndrome(
        &mut self,
        wiring: &Wiring,
        ring: &[u8],
        block: usize,
        edge: usize,
    ) -> impl Iterator<Item = u32> {
        let mut bits = std::mem::take(&mut self.bits);
        let edges = edge..edge + bits.len();
        bits.iter_mut()
            .zip(self.read(ring, block, edges.clone()))
            .for_each(|(bit, value)| *bit = value);
        if block < wiring.rest {
            bits.iter_mut()
                .zip(edges)
                .for_each(|(bit, edge)| *bit &= u8::from(!wiring.is_known(block, edge)));
        }
        self.bits = bits;
        self.columns.chunks_exact(self.bits.len()).map(
            #[inline(always)]
            |columns| {
                columns
                    .iter()
                    .zip(&self.bits)
                    .fold(0, |sum, (column, &bit)| sum ^ column & u32::from(bit).wrapping_neg())
            },
        )
    }

    /// Whether all words of a block are codewords. Those from the edge `first` on are tried first.
    #[inline(always)]
    pub(super) fn are_codewords(
        &mut self,
        wiring: &Wiring,
        ring: &[u8],
        block: usize,
        first: usize,
    ) -> bool {
        for edge in (first..self.offsets.len()).chain(0..first).step_by(self.bits.len()) {
            if self.syndrome(wiring, ring, block, edge).any(|part| part != 0) {
                return false;
            }
        }
        true
    }

    /// Mends the parity bits of a block.
    #[inline(always)]
    pub(super) fn encode(&mut self, graph: &Graph, ring: &mut [u8], block: usize) {
        let (wiring, own) = (&*graph.wiring, self.span(block));
        match &*graph.encoder {
            Encoder::ByWord(parities) => {
                let mut parts = Vec::new();
                for edge in (0..self.offsets.len()).step_by(self.bits.len()) {
                    parts.clear();
                    for part in self.syndrome(wiring, ring, block, edge) {
                        parts.push(part);
                    }
                    for (check, position) in parities.iter().enumerate() {
                        ring[own.start + wiring.bit[edge + position] as usize] ^=
                            (parts[check / 32] >> (check % 32) & 1) as u8;
                    }
                }
            }
            Encoder::Whole(checks, parities) => {
                let packed: Vec<u64> = ring[own.clone()].chunks(64).map(pack).collect();
                for (row, parity) in parities.iter().enumerate() {
                    let sum = checks
                        .row(row)
                        .iter()
                        .zip(&packed)
                        .fold(0, |sum, (check, bits)| sum ^ check & bits);
                    ring[own.start + parity] ^= (sum.count_ones() & 1) as u8;
                }
            }
        }
    }
}

/// The values at these offsets from `start`, in a ring whose size is a power of two.
#[inline(always)]
pub(super) fn gather<T: Copy>(
    ring: &[T],
    start: usize,
    offsets: &[u32],
) -> impl Iterator<Item = T> {
    // Below a mask, an index needs no bounds check.
    let mask = ring.len() - 1;
    let ring = &ring[..=mask];
    offsets.iter().map(move |&offset| ring[(start + offset as usize) & mask])
}

/// The blocks of a message of whole blocks, from rest.
pub(crate) fn encode(graph: &Graph, message: &[u8]) -> Vec<u8> {
    let mut words = Words::new(&graph.wiring, (graph.wiring.reach + 1).next_power_of_two());
    let (mut ring, mut blocks) = (vec![0; words.slots * words.slot_bits], Vec::new());
    for (block, message) in message.chunks_exact(graph.message.len()).enumerate() {
        let start = words.span(block).start;
        graph.message.iter().zip(message).for_each(|(&at, &bit)| ring[start + at as usize] = bit);
        words.encode(graph, &mut ring, block);
        blocks.extend_from_slice(&ring[words.span(block)]);
    }
    blocks
}

/// For each of these blocks, whether the words that it brings are codewords.
pub(crate) fn are_codewords(graph: &Graph, bits: &[u8]) -> Vec<bool> {
    let mut words = Words::new(&graph.wiring, (graph.wiring.reach + 1).next_power_of_two());
    let mut ring = vec![0; words.slots * words.slot_bits];
    let check = |(block, bits): (usize, &[u8])| {
        ring[words.span(block)].copy_from_slice(bits);
        words.are_codewords(&graph.wiring, &ring, block, 0)
    };
    bits.chunks_exact(graph.wiring.block_bits).enumerate().map(check).collect()
}
