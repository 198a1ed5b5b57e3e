//! A channel at one Eb/N0, with its interleaver.

use std::sync::Arc;

use pppc_decoders::Kernel;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::{Bsc, Channel, ChannelModel, Noise, Snr};
use crate::Stream;

/// The order in which code bits fill the symbols, where those hold more than one.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Interleaver {
    /// A random order that the simulation's seed chooses.
    #[default]
    OfSeed,
    /// The order that this seed would choose, whatever the simulation's is.
    Fixed(u64),
    /// A new random order for each frame.
    EachFrame,
    /// The bits stay in order.
    None,
}

/// Below this share of wrong signs, the magnitude of one would take too long to draw.
const LEAST_CROSSOVER: f64 = 1e-7;

/// All that lies between the encoder and the decoder. Each thread needs a clone of its own.
#[derive(Clone)]
pub struct Link {
    model: Arc<dyn ChannelModel>,
    snr: Snr,
    /// The faster form of the model, if it has one.
    pub(crate) gaussian: Option<Channel>,
    /// In its place, if only signs are drawn: that channel, and the share of them that are wrong.
    signs: Option<(Channel, f64)>,
    /// The code bit at each place in the symbols. Empty where the bits stay in order.
    interleaver: Arc<Vec<u32>>,
    is_redrawn: bool,
    bits: Vec<u8>,
    llrs: Vec<f32>,
}

impl Link {
    /// The link for frames of `length` bits, in a simulation with this `seed`.
    pub fn new(model: Arc<dyn ChannelModel>, snr: Snr, length: usize, seed: u64) -> Self {
        Self::interleaved(model, Interleaver::OfSeed, snr, length, seed)
    }

    /// The same with any kind of interleaver.
    pub fn interleaved(
        model: Arc<dyn ChannelModel>,
        kind: Interleaver,
        snr: Snr,
        length: usize,
        seed: u64,
    ) -> Self {
        let is_interleaved = model.bits_per_symbol() > 1 && kind != Interleaver::None;
        let seed = if let Interleaver::Fixed(own) = kind { own } else { seed };
        let mut interleaver: Vec<u32> = (0..length as u32).filter(|_| is_interleaved).collect();
        interleaver.shuffle(&mut Stream::Interleaving.generator(seed, 0.0, 0));
        let gaussian = model.is_bpsk_over_awgn().then(|| Channel::new(snr.ebn0_db, snr.rate));
        Self {
            model,
            snr,
            gaussian,
            signs: None,
            interleaver: interleaver.into(),
            is_redrawn: is_interleaved && kind == Interleaver::EachFrame,
            bits: Vec::new(),
            llrs: Vec::new(),
        }
    }

    /// The same link for a receiver that sees only signs. With BPSK over AWGN it then draws the
    /// gaps between the wrong ones, and no noise, so its frames are other frames.
    pub fn for_signs(mut self) -> Self {
        let crossover = Bsc::crossover(self.snr);
        self.signs = self.gaussian.take_if(|_| crossover >= LEAST_CROSSOVER).zip(Some(crossover));
        self
    }

    /// The channel, if only the signs of its LLRs are drawn.
    pub(crate) fn of_signs(&self) -> Option<Channel> {
        self.signs.map(|(channel, _)| channel)
    }

    /// Draws the magnitudes that [`for_signs`](Self::for_signs) has left out of a frame's LLRs.
    pub fn complete(&self, kernel: Kernel, sent: &[u8], random: &mut Pcg64Mcg, llrs: &mut [f32]) {
        if let Some(channel) = self.of_signs() {
            channel.draw_magnitudes(kernel, random, sent, llrs);
        }
    }

    /// The mean LLR of a 0, if the LLRs are Gaussian with twice that variance.
    pub fn gaussian_mean_llr(&self) -> Option<f32> {
        self.gaussian.map(|channel| channel.mean_llr())
    }

    /// Fills `llrs` with those of any number of zeros, without interleaving.
    pub fn receive_zeros(&mut self, kernel: Kernel, random: &mut Pcg64Mcg, llrs: &mut [f32]) {
        if let Some(channel) = self.gaussian {
            return channel.receive_zeros(kernel, random, llrs);
        }
        self.bits.clear();
        self.bits.resize(llrs.len(), 0);
        self.model.transmit(self.snr, &self.bits, &mut Noise { kernel, random }, llrs);
    }

    /// Sends a frame's bits.
    pub(crate) fn receive(
        &mut self,
        kernel: Kernel,
        bits: &[u8],
        random: &mut Pcg64Mcg,
        llrs: &mut [f32],
    ) {
        if let Some(channel) = self.gaussian {
            channel.receive_zeros(kernel, random, llrs);
            return kernel.run(
                #[inline(always)]
                || {
                    for (llr, &bit) in llrs.iter_mut().zip(bits) {
                        *llr = f32::from_bits(llr.to_bits() ^ u32::from(bit) << 31);
                    }
                },
            );
        }
        if let Some((_, crossover)) = self.signs {
            kernel.run(
                #[inline(always)]
                || {
                    for (llr, &bit) in llrs.iter_mut().zip(bits) {
                        *llr = f32::from_bits(1.0_f32.to_bits() | u32::from(bit) << 31);
                    }
                },
            );
            let (scale, mut rest) = (1.0 / libm::log1p(-crossover), llrs);
            while let gap = libm::log(1.0 - random.random::<f64>()) * scale
                && let Some([wrong, later @ ..]) = rest.get_mut(gap as usize..)
            {
                (*wrong, rest) = (-*wrong, later);
            }
            return;
        }
        if self.is_redrawn {
            let order = Arc::make_mut(&mut self.interleaver);
            order.iter_mut().zip(0..).for_each(|(position, number)| *position = number);
            order.shuffle(random);
        }
        let noise = &mut Noise { kernel, random };
        if self.interleaver.is_empty() {
            return self.model.transmit(self.snr, bits, noise, llrs);
        }
        self.bits.clear();
        self.bits.extend(self.interleaver.iter().map(|&position| bits[position as usize]));
        self.llrs.resize(bits.len(), 0.0);
        self.model.transmit(self.snr, &self.bits, noise, &mut self.llrs);
        self.interleaver
            .iter()
            .zip(&self.llrs)
            .for_each(|(&position, &llr)| llrs[position as usize] = llr);
    }
}
