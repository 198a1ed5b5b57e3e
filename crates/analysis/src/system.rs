//! A structure with its decoders and its channel.

use std::sync::Arc;

use pppc_codes::Code;
use pppc_decoders::{ComponentDecoder, DecoderError};
use pppc_iterative::{
    ChannelModel, FrameDecoder, Interleaver, IterativeError, Link, Modulated, Modulation,
    ProductCode, Snr, Structure,
};

/// Which component of the product code a decoder is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// The rows, which are decoded first. Also all words of any other structure.
    Rows,
    /// The columns.
    Columns,
}

type MakeDecoder =
    dyn Fn(&Code, Direction) -> Result<Box<dyn ComponentDecoder>, DecoderError> + Send + Sync;

/// A channel with its interleaver.
#[derive(Clone)]
pub(crate) struct Medium {
    pub(crate) channel: Arc<dyn ChannelModel>,
    pub(crate) interleaver: Interleaver,
}

impl Default for Medium {
    fn default() -> Self {
        Self {
            channel: Arc::new(Modulated::awgn(Modulation::Bpsk)),
            interleaver: Interleaver::OfSeed,
        }
    }
}

impl Medium {
    /// The link for blocks with these message bits and code bits.
    pub(crate) fn link(
        &self,
        (dimension, length): (usize, usize),
        ebn0_db: f64,
        seed: u64,
    ) -> Link {
        let snr = Snr::new(ebn0_db, dimension as f64 / length as f64);
        Link::interleaved(self.channel.clone(), self.interleaver, snr, length, seed)
    }

    /// Whether the LLRs of the bits tell less than the symbols that they come from.
    pub(crate) fn loses_information(&self) -> bool {
        self.channel.bitwise_capacity(Snr::new(0.0, 1.0)).is_some()
    }
}

/// A structure, a way to make its component decoders for each thread, and a channel.
#[derive(Clone)]
pub struct System {
    structure: Structure,
    make_decoder: Arc<MakeDecoder>,
    pub(crate) medium: Medium,
}

impl System {
    /// The product whose decoders `make_decoder` builds from each component code, with BPSK over
    /// AWGN.
    pub fn new(
        code: ProductCode,
        make_decoder: impl Fn(&Code, Direction) -> Result<Box<dyn ComponentDecoder>, DecoderError>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self::of_structure(code.into(), make_decoder)
    }

    /// The same for any structure.
    pub fn of_structure(
        structure: Structure,
        make_decoder: impl Fn(&Code, Direction) -> Result<Box<dyn ComponentDecoder>, DecoderError>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self { structure, make_decoder: Arc::new(make_decoder), medium: Medium::default() }
    }

    /// The same system over another channel.
    pub fn with_channel(mut self, channel: Arc<dyn ChannelModel>) -> Self {
        self.medium.channel = channel;
        self
    }

    /// The same system with another interleaver.
    pub fn with_interleaver(mut self, interleaver: Interleaver) -> Self {
        self.medium.interleaver = interleaver;
        self
    }

    /// The same system, in which a frame of a stream counts at most this many blocks.
    pub fn with_at_most(&self, blocks: usize) -> Self {
        Self { structure: self.structure.with_at_most(blocks), ..self.clone() }
    }

    /// Fails, with the reason, if density evolution would be wrong for this system.
    pub fn check_evolution(&self) -> Result<(), IterativeError> {
        let cause = if self.structure.as_product().is_none() {
            "density evolution follows the rows and columns of a product, and has no meaning for this structure"
        } else if !self.medium.channel.is_symmetric_and_memoryless() {
            "density evolution sends only zeros and takes their LLRs as independent, which is wrong \
             for this channel: bits that share a symbol differ in reliability, or fade together"
        } else {
            return Ok(());
        };
        Err(IterativeError::Invalid(cause.into()))
    }

    pub(crate) fn link(&self, ebn0_db: f64, seed: u64) -> Link {
        self.medium.link(self.structure.block_bits(), ebn0_db, seed)
    }

    /// The structure.
    pub fn structure(&self) -> &Structure {
        &self.structure
    }

    /// The product code of a system that was made by [`new`](Self::new).
    ///
    /// # Panics
    /// If the [structure](Self::structure) is another.
    pub fn code(&self) -> &ProductCode {
        self.structure.as_product().expect("the structure is a product")
    }

    pub(crate) fn component_decoders(
        &self,
    ) -> Result<Vec<Box<dyn ComponentDecoder>>, DecoderError> {
        let components =
            self.structure.components().into_iter().zip([Direction::Rows, Direction::Columns]);
        components.map(|(code, direction)| (self.make_decoder)(code, direction)).collect()
    }

    pub(crate) fn decoder(
        &self,
        hard_passes: usize,
    ) -> Result<Box<dyn FrameDecoder>, IterativeError> {
        self.structure.decoder(self.component_decoders()?, hard_passes)
    }
}
