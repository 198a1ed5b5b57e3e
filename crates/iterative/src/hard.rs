//! Iterative decoding of hard decisions, for any structure.
//!
//! Each word has a syndrome, which is updated whenever one of its bits flips. Only words whose
//! syndrome has changed and is not zero are decoded.

use std::sync::Arc;

use pppc_decoders::{Batch, BoundedDistance, ComponentDecoder, LLR_LIMIT, Messages};

use crate::grid::differences;
use crate::seam::{Schedule, Watch};
use crate::wiring::{Socket, Wiring, syndrome_columns};
use crate::{IterativeError, Outcome};

/// A decoder of soft values gets hard decisions with this magnitude.
const MAGNITUDE: f32 = 4.0;

type Decoders = [Box<dyn ComponentDecoder>];

pub(crate) struct HardDecoder {
    wiring: Arc<Wiring>,
    /// The blocks in the rings of bits and of syndromes.
    slots: usize,
    /// For each code, unless its words go to its component decoder.
    algebraic: Vec<Option<BoundedDistance>>,
    /// For each code, `width` numbers for each position.
    columns: Vec<Vec<u32>>,
    width: usize,
    words: usize,
    syndromes: Vec<u32>,
    is_changed: Vec<bool>,
    /// The edges to flip, and what it takes to find them.
    flips: Vec<usize>,
    pending: Vec<usize>,
    /// The bits that have flipped, each with its block, and their sockets.
    toggled: Vec<(usize, usize)>,
    sockets: Vec<(usize, [Socket; 2])>,
    llrs: Vec<f32>,
    bits: Vec<u8>,
    messages: Messages,
}

impl HardDecoder {
    /// Hard passes after soft decoding are algebraic wherever the code allows it.
    pub(crate) fn new(
        wiring: Arc<Wiring>,
        slots: usize,
        schedule: &Schedule,
        decoders: &Decoders,
    ) -> Self {
        let algebraic: Vec<_> = (wiring.codes.iter().zip(decoders))
            .map(|(code, decoder)| {
                BoundedDistance::new(code).ok().filter(|_| {
                    if schedule.scaling.is_hard() {
                        decoder.is_bounded_distance()
                    } else {
                        BoundedDistance::is_algebraic(code)
                    }
                })
            })
            .collect();
        let by_part: Vec<_> = (wiring.codes.iter().zip(&algebraic))
            .map(|(code, own)| {
                (
                    code.length(),
                    own.as_ref().map_or_else(
                        || syndrome_columns(code),
                        |own| own.syndrome_columns().into(),
                    ),
                )
            })
            .collect();
        let width = by_part.iter().map(|(length, parts)| parts.len() / length).fold(1, usize::max);
        let by_position = |(length, parts): &(usize, Vec<u32>)| {
            (0..length * width)
                .map(|at| parts.get(at % width * length + at / width).copied().unwrap_or(0))
                .collect()
        };
        let words = wiring.words();
        Self {
            wiring,
            slots,
            algebraic,
            columns: by_part.iter().map(by_position).collect(),
            width,
            words,
            syndromes: vec![0; slots * words * width],
            is_changed: vec![false; slots * words],
            flips: Vec::new(),
            pending: Vec::new(),
            toggled: Vec::new(),
            sockets: Vec::new(),
            llrs: Vec::new(),
            bits: Vec::new(),
            messages: Messages::new(),
        }
    }

    /// Takes the decisions on the next block. Blocks count from 0 in each frame.
    ///
    /// `codeword` is that block of any one codeword, and changes no syndrome. If it is near the
    /// decisions, as the one sent is, few bits need to be entered.
    pub(crate) fn enter(&mut self, block: usize, decided: &[u8], codeword: &[u8]) {
        for ahead in if block == 0 { 0 } else { self.wiring.reach }..=self.wiring.reach {
            let first = self.first_word(block + ahead);
            self.syndromes[first * self.width..][..self.words * self.width].fill(0);
            self.is_changed[first..][..self.words].fill(false);
        }
        differences(decided, codeword).for_each(|bit| self.toggled.push((block, bit)));
        self.update_syndromes();
    }

    fn first_word(&self, block: usize) -> usize {
        (block & (self.slots - 1)) * self.words
    }

    /// Enters the bits in `toggled`. All their sockets are looked up first, so that the cache misses
    /// overlap.
    fn update_syndromes(&mut self) {
        self.sockets.clear();
        self.sockets
            .extend(self.toggled.drain(..).map(|(block, bit)| (block, self.wiring.sockets[bit])));
        for index in 0..2 * self.sockets.len() {
            let (block, socket) = (self.sockets[index / 2].0, self.sockets[index / 2].1[index % 2]);
            let later = block + usize::from(socket.ahead);
            if later == block || later >= self.wiring.rest {
                let word = self.first_word(later) + socket.word as usize;
                let column = &self.columns[usize::from(socket.code)]
                    [usize::from(socket.position) * self.width..];
                let syndrome = &mut self.syndromes[word * self.width..][..self.width];
                syndrome.iter_mut().zip(column).for_each(|(sum, term)| *sum ^= term);
                self.is_changed[word] = true;
            }
        }
    }

    /// Corrects the words of one batch in the ring of decisions.
    pub(crate) fn correct(
        &mut self,
        decoders: &mut Decoders,
        (block, batch): (usize, usize),
        half_iteration: usize,
        decided: &mut [u8],
    ) -> Result<(), IterativeError> {
        let (first, wiring) = (self.first_word(block), &*self.wiring);
        let (code, words) = (wiring.batches[batch].code, wiring.batches[batch].words.clone());
        let length = wiring.codes[code].length();
        self.flips.clear();
        self.pending.clear();
        for (word, edge) in words.clone().zip(wiring.batches[batch].edges.clone().step_by(length)) {
            let syndrome = &self.syndromes[(first + word) * self.width..][..self.width];
            if !self.is_changed[first + word] || syndrome.iter().all(|&part| part == 0) {
                continue;
            }
            let Some(algebraic) = &mut self.algebraic[code] else {
                self.pending.extend(edge..edge + length);
                continue;
            };
            let errors = algebraic
                .locate(syndrome)
                .unwrap_or_default()
                .iter()
                .map(|&error| edge + usize::from(error));
            if !errors.clone().any(|edge| wiring.is_known(block, edge)) {
                self.flips.extend(errors);
            }
        }
        if !self.pending.is_empty() {
            self.llrs.clear();
            self.llrs.extend(self.pending.iter().map(|&edge| match wiring.is_known(block, edge) {
                true => LLR_LIMIT,
                false => {
                    MAGNITUDE
                        * (1.0 - 2.0 * f32::from(decided[wiring.in_ring(self.slots, block, edge)]))
                }
            }));
            self.bits.resize(self.llrs.len(), 0);
            let words =
                Batch::new(&self.llrs, length)?.ordinary().in_half_iteration(half_iteration);
            decoders[code].decide(&words, &mut self.messages, &mut self.bits)?;
            let edges = self.pending.iter().zip(self.llrs.iter().zip(&self.bits));
            let flipped = edges.filter(|&(&edge, (&llr, &bit))| {
                (llr < 0.0) != (bit == 1) && !wiring.is_known(block, edge)
            });
            self.flips.extend(flipped.map(|(&edge, _)| edge));
        }
        let place =
            |&edge: &usize| (block - usize::from(wiring.back[edge]), wiring.bit[edge] as usize);
        self.toggled.extend(self.flips.iter().map(place));
        self.flips.iter().for_each(|&edge| decided[wiring.in_ring(self.slots, block, edge)] ^= 1);
        self.update_syndromes();
        self.is_changed[first + words.start..first + words.end].fill(false);
        Ok(())
    }

    /// Decodes a frame of one block, after the soft half iterations that ended in `so_far`.
    pub(crate) fn finish_block(
        &mut self,
        decoders: &mut Decoders,
        (decided, codeword): (&mut [u8], &[u8]),
        schedule: &Schedule,
        so_far: Outcome,
        watch: &mut Option<Watch<'_>>,
    ) -> Result<Outcome, IterativeError> {
        self.enter(0, decided, codeword);
        let (batches, first) = (self.wiring.batches.len(), so_far.half_iterations);
        let own = if schedule.scaling.is_hard() { schedule.half_iterations } else { 0 };
        let mut outcome = so_far;
        for index in first..first + own + schedule.hard_passes * batches {
            self.correct(decoders, (0, index % batches), index, decided)?;
            watch.iter_mut().for_each(|watch| watch(decided, false));
            outcome = Outcome::new(index + 1, self.syndromes.iter().all(|&part| part == 0));
            if outcome.is_codeword || !self.is_changed.contains(&true) {
                break;
            }
        }
        Ok(outcome)
    }
}
