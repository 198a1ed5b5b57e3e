//! The blocks that a decoder holds, and its one step: gather, decode, scale, store.

use std::ops::Range;
use std::sync::Arc;

use aligned_vec::{AVec, avec};
use pppc_decoders::{ComponentDecoder, Kernel, LLR_LIMIT, Messages};
use rand::Rng;

use super::Graph;
use super::encoder::{Words, gather};
use crate::component::{are_ordinary, batch_of, check_last, decode_words, posterior};
use crate::grid::write_signs;
use crate::seam::{Source, TakeSamples};
use crate::wiring::{Socket, Wiring};
use crate::{Factors, IterativeError, Scaling};

/// Rings of the last blocks, so that memory does not grow with the length of a stream. Floats are
/// aligned, so that the 16 in a row of an OFEC square take one cache line.
pub(super) struct Window {
    kernel: Kernel,
    wiring: Arc<Wiring>,
    pub(super) words: Words,
    /// For each bit.
    pub(super) sent: Vec<u8>,
    pub(super) decided: Vec<u8>,
    llrs: AVec<f32>,
    /// The channel LLRs of the newest block, before any normalising.
    pub(super) received: Vec<f32>,
    /// For each edge: its channel LLR, and the scaled message that last left through it. The
    /// messages of each word are rotated by its [`turn`].
    channel: AVec<f32>,
    outgoing: AVec<f32>,
    /// For each edge, where the other edge of its bit lies, from the start of its own block.
    partners: Vec<u32>,
    is_ordinary: bool,
    /// The batch in hand.
    input: AVec<f32>,
    messages: Messages,
    scratch: Vec<f32>,
    bits: Vec<u8>,
}

impl Window {
    pub(super) fn new(wiring: Arc<Wiring>, slots: usize) -> Result<Self, IterativeError> {
        let (bits, edges, length) =
            (slots * wiring.slot_bits(), wiring.bit.len(), wiring.codes[0].length());
        let edge_of =
            |socket: &Socket| socket.word as usize * length + usize::from(socket.position);
        let message_of = |socket: &Socket| {
            let word = socket.word as usize;
            word * length + (usize::from(socket.position) + turn(word, length)) % length
        };
        let mut partners = vec![0; edges];
        for [a, b] in &wiring.sockets {
            for (own, other) in [(a, b), (b, a)] {
                let slot = (slots + usize::from(other.ahead) - usize::from(own.ahead)) % slots;
                partners[edge_of(own)] = (2 * slot * wiring.slot_bits() + message_of(other)) as u32;
            }
        }
        Ok(Self {
            kernel: Kernel::selected()?,
            words: Words::new(&wiring, slots),
            sent: vec![0; bits],
            decided: vec![0; bits],
            llrs: avec![0.0; bits],
            received: vec![0.0; wiring.block_bits],
            channel: avec![0.0; 2 * bits],
            outgoing: avec![0.0; 2 * bits],
            partners,
            is_ordinary: true,
            input: avec![],
            messages: Messages::new(),
            scratch: Vec::new(),
            bits: Vec::new(),
            wiring,
        })
    }

    /// Where these edges of a block lie in the rings of edges.
    fn edges(&self, block: usize, edges: &Range<usize>) -> Range<usize> {
        let start = 2 * self.words.span(block).start;
        start + edges.start..start + edges.end
    }

    /// Takes the next block, whose decisions are the channel's at first.
    pub(super) fn arrive(
        &mut self,
        graph: &Graph,
        block: usize,
        source: &mut Source<'_>,
        scaling: &Scaling,
    ) {
        let (kernel, own, all) = (self.kernel, self.words.span(block), 0..self.partners.len());
        match source {
            Source::Drawn(link, random) => {
                kernel.run(
                    #[inline(always)]
                    || {
                        for bits in self.sent[own.clone()].chunks_mut(32) {
                            let draw = random.next_u32();
                            bits.iter_mut()
                                .enumerate()
                                .for_each(|(index, bit)| *bit = (draw >> index & 1) as u8);
                        }
                        self.words.encode(graph, &mut self.sent, block);
                    },
                );
                link.receive(kernel, &self.sent[own.clone()], random, &mut self.received);
            }
            Source::Given(llrs) => {
                self.received.copy_from_slice(&llrs[block * own.len()..][..own.len()]);
                self.is_ordinary = (block == 0 || self.is_ordinary) && are_ordinary(&self.received);
            }
        }
        let gain = scaling.channel_gain(kernel, &self.received);
        kernel.run(
            #[inline(always)]
            || {
                write_signs(&self.received, &mut self.decided[own.clone()]);
                self.llrs[own.clone()]
                    .iter_mut()
                    .zip(&self.received)
                    .for_each(|(llr, received)| *llr = gain * received);
            },
        );
        if scaling.is_hard() {
            return;
        }
        for ahead in if block == 0 { 0 } else { self.wiring.reach }..=self.wiring.reach {
            let edges = self.edges(block + ahead, &all);
            self.outgoing[edges].fill(0.0);
        }
        let edges = self.edges(block, &all);
        let llrs = self.words.read(&self.llrs, block, all);
        self.channel[edges].iter_mut().zip(llrs).for_each(|(channel, llr)| *channel = llr);
    }

    /// The edges among these that hold known zeros, counted from the first of them.
    fn known(wiring: &Wiring, block: usize, edges: &Range<usize>) -> impl Iterator<Item = usize> {
        let backs = if block < wiring.rest { &wiring.back[edges.clone()] } else { &[] };
        backs.iter().enumerate().filter_map(|(index, &back)| (back > 0).then_some(index))
    }

    /// Decodes the words with these edges, in the half iteration that they have come to.
    pub(super) fn decode(
        &mut self,
        decoder: &mut dyn ComponentDecoder,
        (block, edges): (usize, &Range<usize>),
        half_iteration: usize,
        scaling: &Scaling,
    ) -> Result<(), IterativeError> {
        let (own, start) = (self.edges(block, edges), 2 * self.words.span(block).start);
        self.input.resize(edges.len(), 0.0);
        let incoming = gather(&self.outgoing, start, &self.partners[edges.clone()]);
        for ((input, llr), message) in
            self.input.iter_mut().zip(&self.channel[own.clone()]).zip(incoming)
        {
            *input = llr + message;
        }
        Self::known(&self.wiring, block, edges).for_each(|index| self.input[index] = LLR_LIMIT);

        let length = self.wiring.codes[0].length();
        let words = batch_of(&self.input, length, half_iteration)?;
        decode_words(decoder, words, half_iteration, self.is_ordinary, &mut self.messages)?;

        let factors = scaling.factors_of(self.kernel, half_iteration, &self.messages);
        let (values, factor) = factors.apply(self.kernel, &self.messages, &mut self.scratch);
        let (outgoing, first) = (&mut self.outgoing[own], edges.start / length);
        self.kernel.run(
            #[inline(always)]
            || {
                let words = outgoing.chunks_exact_mut(length).zip(values.chunks_exact(length));
                for (word, (outgoing, values)) in (first..).zip(words) {
                    let (last, early) = outgoing.split_at_mut(turn(word, length));
                    let values = values.split_at(early.len());
                    early
                        .iter_mut()
                        .zip(values.0)
                        .for_each(|(scaled, value)| *scaled = factor * value);
                    last.iter_mut()
                        .zip(values.1)
                        .for_each(|(scaled, value)| *scaled = factor * value);
                }
            },
        );
        for index in Self::known(&self.wiring, block, edges) {
            let word = index / length;
            outgoing[word * length + (index + turn(first + word, length)) % length] = 0.0;
        }
        Ok(())
    }

    /// Takes the hard decisions on the words just decoded.
    pub(super) fn decide(
        &mut self,
        (block, edges): (usize, &Range<usize>),
        half_iteration: usize,
    ) -> Result<(), IterativeError> {
        check_last(&self.messages, half_iteration)?;
        let (values, _) = Factors::DECIDING.apply(self.kernel, &self.messages, &mut self.scratch);
        self.bits.resize(values.len(), 0);
        self.kernel.run(
            #[inline(always)]
            || {
                for ((bit, input), value) in self.bits.iter_mut().zip(&*self.input).zip(values) {
                    *bit = ((input + value).to_bits() >> 31) as u8;
                }
            },
        );
        for index in Self::known(&self.wiring, block, edges) {
            self.bits[index] =
                self.decided[self.wiring.in_ring(self.words.slots, block, edges.start + index)];
        }
        self.words.write(&mut self.decided, block, edges.clone(), &self.bits);
        Ok(())
    }

    /// Whether the decisions on all words of a block are codewords.
    pub(super) fn is_decoded(&mut self, block: usize, first_edge: usize) -> bool {
        self.kernel.run(
            #[inline(always)]
            || self.words.are_codewords(&self.wiring, &self.decided, block, first_edge),
        )
    }

    /// The a-posteriori LLR at each edge of the words just decoded.
    pub(super) fn posteriors(
        &self,
        half_iteration: usize,
        scaling: &Scaling,
    ) -> impl Iterator<Item = f32> {
        let beta = scaling.factors_of(self.kernel, half_iteration, &self.messages).sign_only;
        self.input
            .iter()
            .enumerate()
            .map(move |(index, &input)| posterior(input, &self.messages, index, beta))
    }

    /// Hands over the messages of the words just decoded.
    pub(super) fn sample(&mut self, (block, edges): (usize, &Range<usize>), take: TakeSamples<'_>) {
        self.scratch.clear();
        self.scratch.extend(
            self.words.read(&self.sent, block, edges.clone()).map(|bit| 1.0 - 2.0 * f32::from(bit)),
        );
        take(
            [self.messages.values(), &self.channel[self.edges(block, edges)], &self.scratch],
            self.messages.sign_only(),
        );
    }
}

/// Without this shift, the messages at one position of all words would compete for a few sets of
/// the cache.
fn turn(word: usize, length: usize) -> usize {
    word * length / 1024 * 16 % length
}
