//! The sending side of every structure: message, encoder, inner code, channel and quantiser. It gives
//! the LLRs of a frame a block at a time, or only its errors.

mod inner;
mod words;

use std::sync::Arc;

use pppc_decoders::Kernel;
use rand::Rng;
use rand_pcg::Pcg64Mcg;

pub use self::inner::InnerCode;
use self::inner::InnerLink;
pub use self::words::{WordError, WordTransmitter};
use crate::channel::{ChannelAtSnr, clear_signs_of_zeros};
use crate::component::are_moderate;
use crate::grid::differences;
use crate::ldpc::{LdpcCode, select};
use crate::structure::Kind;
use crate::wiring::{Encoder, Ring};
use crate::{
    Attempt, ChannelModel, Frame, Interleaver, IterativeError, Modulated, Modulation, Purpose,
    Quantiser, Snr, Structure,
};

/// All that lies between a structure's encoder and its decoder.
#[derive(Clone)]
pub struct Sending {
    /// The kind of channel.
    pub channel: Arc<dyn ChannelModel>,
    /// The order of the bits in its symbols.
    pub interleaver: Interleaver,
    /// A code between the structure and the channel.
    pub inner: Option<InnerCode>,
    /// What the LLRs pass through.
    pub quantiser: Option<Quantiser>,
    /// Whether the BSC draws a number for every bit, as it did for some stored counts.
    pub draws_every_bit: bool,
}

impl Default for Sending {
    fn default() -> Self {
        Self {
            channel: Arc::new(Modulated::awgn(Modulation::Bpsk)),
            interleaver: Interleaver::OfSeed,
            inner: None,
            quantiser: None,
            draws_every_bit: false,
        }
    }
}

impl Sending {
    /// The channel for blocks with these message bits and code bits.
    pub fn at(&self, (dimension, length): (usize, usize), ebn0_db: f64, seed: u64) -> ChannelAtSnr {
        let snr = Snr::new(
            ebn0_db,
            dimension as f64 / length as f64 * self.inner.as_ref().map_or(1.0, InnerCode::rate),
        );
        let length = self.inner.as_ref().map_or(length, |inner| inner.code.length());
        ChannelAtSnr::interleaved(self.channel.clone(), self.interleaver, snr, length, seed)
    }

    /// Whether the LLRs of the bits tell less than the symbols that they come from.
    pub fn loses_information(&self) -> bool {
        self.inner.is_some()
            || self.quantiser.is_some()
            || self.channel.bitwise_capacity(Snr::new(0.0, 1.0)).is_some()
    }
}

enum Codewords {
    Product(Frame),
    Graph(Arc<Encoder>, Ring),
    /// With all bits of the frame, the unsent ones too.
    Ldpc(Arc<LdpcCode>, Vec<u8>),
}

/// Sends frames, or passes on those that it is given.
pub struct Transmitter {
    kernel: Kernel,
    structure: Structure,
    codewords: Codewords,
    inner: Option<InnerLink>,
    /// The wrong signs that the inner decoder has left in the newest block.
    pub(crate) inner_errors: u64,
    channel: ChannelAtSnr,
    quantiser: Option<Quantiser>,
    random: Pcg64Mcg,
    /// The LLRs of the block to send next, if the frame is not drawn. Its codeword then counts as zero.
    given: Option<Vec<f32>>,
    /// Whether the codeword is drawn. If not, the all-zero one stands in for it.
    draws_codeword: bool,
    blocks_sent: usize,
    /// A ring of the last blocks.
    sent: Vec<u8>,
    /// The newest block in two forms, each with whether it is up to date.
    llrs: (Vec<f32>, bool),
    errors: (Vec<u32>, bool),
    /// Whether no LLR of the frame so far is large enough for a decoder to saturate it.
    pub(crate) is_moderate: bool,
    /// A number that depends only on the frame.
    pub(crate) seed: u64,
}

impl Transmitter {
    /// The transmitter for these attempts at the frames of one point.
    pub fn new(attempts: &[Attempt], ebn0_db: f64, seed: u64) -> Result<Self, IterativeError> {
        let (structure, sending) =
            (attempts[0].system.structure().clone(), &attempts[0].system.sending);
        let mut channel = sending.at(structure.block_bits(), ebn0_db, seed);
        let mut draws_codeword = true;
        if attempts.iter().all(Attempt::sees_only_signs)
            && sending.quantiser.is_none()
            && sending.inner.is_none()
        {
            let needs_only_errors = attempts.iter().try_fold(true, |all, attempt| {
                attempt.system.treats_codewords_alike().map(|own| all && own)
            })?;
            channel = channel.for_signs(needs_only_errors && !sending.draws_every_bit);
            draws_codeword = !(needs_only_errors && channel.draws_errors());
        }
        let (codewords, size) = match &structure.0 {
            Kind::Product(code) => (Codewords::Product(Frame::new(code.clone())?), code.length()),
            Kind::Ldpc(code) => {
                (Codewords::Ldpc(code.clone(), vec![0; code.columns()]), code.sent.len())
            }
            Kind::Graph(graph) => {
                let ring = Ring::new(graph.wiring.clone(), attempts[0].held_blocks());
                let size = ring.size();
                (Codewords::Graph(graph.encoder.clone(), ring), size)
            }
        };
        Ok(Self {
            kernel: Kernel::selected()?,
            inner: sending.inner.as_ref().map(|inner| InnerLink::new(inner, seed)).transpose()?,
            inner_errors: 0,
            codewords,
            channel,
            quantiser: sending.quantiser,
            random: Purpose::Measuring.generator(seed, ebn0_db, 0),
            given: None,
            draws_codeword,
            blocks_sent: 0,
            sent: vec![0; size],
            llrs: (vec![0.0; structure.block_bits().1], false),
            errors: (Vec::new(), false),
            is_moderate: true,
            seed: 0,
            structure,
        })
    }

    /// From now on every frame has a real codeword, and the same errors as without.
    pub fn draw_codewords(&mut self) {
        self.draws_codeword = true;
    }

    /// The channel.
    pub fn channel(&self) -> &ChannelAtSnr {
        &self.channel
    }

    /// Begins a frame with a random message.
    pub fn draw(&mut self, random: Pcg64Mcg) {
        (self.seed, self.random, self.blocks_sent) = (random.clone().next_u64(), random, 0);
        self.inner.iter_mut().for_each(InnerLink::begin_frame);
        self.is_moderate = self.inner.is_none();
    }

    /// Takes the LLRs of a block, in the order of [`Structure::encode`]. Block 0 begins a frame.
    pub fn give(&mut self, block: usize, llrs: &[f32]) {
        let mut llrs = self.structure.in_decoders_order(llrs);
        clear_signs_of_zeros(&mut llrs);
        self.given = Some(llrs);
        self.blocks_sent = block;
        self.is_moderate |= block == 0;
    }

    /// Whether the frame is given, and not drawn.
    pub(crate) fn is_given(&self) -> bool {
        self.given.is_some()
    }

    /// Makes this the newest block. A further attempt at a frame finds it sent already.
    pub(crate) fn send(&mut self, block: usize) -> Result<(), IterativeError> {
        if std::mem::replace(&mut self.blocks_sent, block + 1) > block {
            return Ok(());
        }
        let (kernel, span, draws_errors) =
            (self.kernel, self.span(block), self.channel.draws_errors() && self.given.is_none());
        (self.llrs.1, self.errors.1) = (!draws_errors, draws_errors);
        if let Some(given) = &self.given {
            self.llrs.0.copy_from_slice(given);
            self.is_moderate &= are_moderate(&self.llrs.0);
        } else {
            self.draw_codeword(block);
            let (random, llrs) = (&mut self.random, &mut self.llrs.0);
            match (&mut self.inner, &self.codewords, self.channel.gaussian) {
                _ if draws_errors => {
                    self.channel.draw_errors(span.len(), random, &mut self.errors.0)
                }
                (Some(inner), ..) => {
                    self.inner_errors =
                        inner.send(&mut self.channel, random, &self.sent[span], llrs)?
                }
                (_, Codewords::Product(frame), Some(gaussian)) => {
                    gaussian.receive_grid(kernel, &frame.sent, random, llrs)
                }
                _ => self.channel.receive(kernel, &self.sent[span], random, llrs),
            }
        }
        self.quantiser.iter().for_each(|quantiser| quantiser.apply(kernel, 1.0, &mut self.llrs.0));
        Ok(())
    }

    fn draw_codeword(&mut self, block: usize) {
        let random = &mut self.random;
        match &mut self.codewords {
            // Skipping the draws leaves the same errors.
            Codewords::Product(frame) if !self.draws_codeword => {
                random.advance(frame.sent_by_row.words().len() as u128)
            }
            Codewords::Graph(_, ring) if !self.draws_codeword => {
                random.advance(ring.wiring.block_bits.div_ceil(32) as u128)
            }
            Codewords::Ldpc(code, bits) => {
                let draws = std::iter::repeat_with(|| random.next_u64())
                    .take(code.message.len().div_ceil(64))
                    .collect::<Vec<_>>();
                code.encode(
                    (0..code.message.len())
                        .map(|index| (draws[index / 64] >> (index % 64) & 1) as u8),
                    bits,
                );
                self.sent
                    .iter_mut()
                    .zip(select(bits, &code.sent))
                    .for_each(|(sent, bit)| *sent = bit);
            }
            Codewords::Product(frame) => self.kernel.run(
                #[inline(always)]
                || {
                    frame.draw_codeword(random);
                    frame.sent.unpack_into(&mut self.sent);
                },
            ),
            Codewords::Graph(encoder, ring) => self.kernel.run(
                #[inline(always)]
                || {
                    for bits in self.sent[ring.span(block)].chunks_mut(32) {
                        let draw = random.next_u32();
                        bits.iter_mut()
                            .enumerate()
                            .for_each(|(index, bit)| *bit = (draw >> index & 1) as u8);
                    }
                    encoder.encode(ring, &mut self.sent, block);
                },
            ),
        }
    }

    fn span(&self, block: usize) -> std::ops::Range<usize> {
        match &self.codewords {
            Codewords::Graph(_, ring) => ring.span(block),
            _ => 0..self.sent.len(),
        }
    }

    /// The bits of a block that the decoder still holds. Only counting, training and the genie
    /// depend on them.
    pub fn sent(&self, block: usize) -> &[u8] {
        &self.sent[self.span(block)]
    }

    /// The bits of an LDPC code's frame, the unsent ones too.
    pub(crate) fn all_ldpc_bits(&self) -> &[u8] {
        if let Codewords::Ldpc(_, bits) = &self.codewords { bits } else { &[] }
    }

    /// The frame of a product.
    pub(crate) fn product_frame(&self) -> Option<&Frame> {
        if let Codewords::Product(frame) = &self.codewords { Some(frame) } else { None }
    }

    /// The LLRs of the newest block. Where only errors are drawn, they are ±1.
    pub fn llrs(&mut self) -> &[f32] {
        if !std::mem::replace(&mut self.llrs.1, true) {
            let sent = &self.sent[self.span(self.blocks_sent - 1)];
            crate::channel::write_received_signs(
                self.kernel,
                sent,
                &self.errors.0,
                &mut self.llrs.0,
            );
        }
        &self.llrs.0
    }

    /// The bits of the newest block whose LLRs have the wrong sign.
    pub(crate) fn errors(&mut self) -> &[u32] {
        if !std::mem::replace(&mut self.errors.1, true) {
            let signs: Vec<u8> =
                self.llrs.0.iter().map(|llr| llr.is_sign_negative().into()).collect();
            self.errors.0 = differences(&signs, self.sent(self.blocks_sent - 1))
                .map(|bit| bit as u32)
                .collect();
        }
        &self.errors.0
    }
}
