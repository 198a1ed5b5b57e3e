//! Systematic encoding: a block holds its message and anything else, and its parity bits are mended.

use pppc_codes::BitMatrix;

use super::{Ring, Wiring};
use crate::grid::pack;

pub(crate) enum Encoder {
    /// Each word has parity bits of its own, at these positions, one for each check.
    ByWord(Vec<usize>),
    /// All checks of a block, reduced so that each has a parity bit of its own.
    Whole(BitMatrix, Vec<usize>),
}

impl Encoder {
    /// The encoder of a frame of one block, and its message bits. The checks of different words
    /// need not be independent.
    pub(crate) fn whole(wiring: &Wiring) -> (Self, Vec<u32>) {
        let component = wiring.codes[0].parity_check_matrix();
        let mut checks = BitMatrix::zeros(wiring.words() * component.rows(), wiring.block_bits);
        for (word, places) in wiring.places.chunks_exact(component.columns()).enumerate() {
            for row in 0..component.rows() {
                component.support(row).for_each(|at| {
                    checks.set(word * component.rows() + row, places[at].bit(), true)
                });
            }
        }
        let mut is_message = vec![true; wiring.block_bits];
        let parities = checks.reduce((0..wiring.block_bits).rev());
        parities.iter().for_each(|&bit| is_message[bit] = false);
        let message =
            (0..wiring.block_bits as u32).filter(|&bit| is_message[bit as usize]).collect();
        (Self::Whole(checks, parities), message)
    }

    /// Mends the parity bits of a block in a ring of bits.
    #[inline(always)]
    pub(crate) fn encode(&self, layout: &Ring, ring: &mut [u8], block: usize) {
        let (wiring, span) = (&*layout.wiring, layout.span(block));
        match self {
            Self::ByWord(parities) => {
                let (mut parts, mut bits) = (Vec::new(), Vec::new());
                for (batch, word) in wiring
                    .batches
                    .iter()
                    .flat_map(|batch| batch.words.clone().map(move |word| (batch, word)))
                {
                    parts.clear();
                    for part in layout.syndrome(ring, (block, batch, word), &mut bits) {
                        parts.push(part);
                    }
                    let places = &wiring.places[batch.first_edge(word)..];
                    for (check, &position) in parities.iter().enumerate() {
                        ring[span.start + places[position].bit()] ^=
                            (parts[check / 32] >> (check % 32) & 1) as u8;
                    }
                }
            }
            Self::Whole(checks, parities) => {
                let packed: Vec<u64> = ring[span.clone()].chunks(64).map(pack).collect();
                for (row, parity) in parities.iter().enumerate() {
                    let sum = checks
                        .row(row)
                        .iter()
                        .zip(&packed)
                        .fold(0, |sum, (check, bits)| sum ^ check & bits);
                    ring[span.start + parity] ^= (sum.count_ones() & 1) as u8;
                }
            }
        }
    }
}
