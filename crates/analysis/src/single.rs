//! One code on its own, decoded once for a hard decision.

use std::sync::Arc;

use pppc_codes::Code;
use pppc_decoders::{Batch, ComponentDecoder, DecoderError, Messages};
use pppc_iterative::{
    ChannelAtSnr, ChannelModel, DMatrix, Interleaver, IterativeError, Purpose, Sending,
    WordTransmitter,
};

use crate::Replay;
use crate::counts::FrameOutcome;

use crate::trial::Trial;

type MakeDecoder = dyn Fn(&Code) -> Result<Box<dyn ComponentDecoder>, DecoderError> + Send + Sync;

/// A code, a way to make its decoder for each thread, and a channel.
#[derive(Clone)]
pub struct SingleCode {
    code: Code,
    make_decoder: Arc<MakeDecoder>,
    #[doc(hidden)]
    pub sending: Sending,
}

impl SingleCode {
    /// The code with the decoders that `make_decoder` builds, and BPSK over AWGN.
    pub fn new(
        code: Code,
        make_decoder: impl Fn(&Code) -> Result<Box<dyn ComponentDecoder>, DecoderError>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        Self { code, make_decoder: Arc::new(make_decoder), sending: Sending::default() }
    }

    /// The same over another channel.
    pub fn with_channel(mut self, channel: Arc<dyn ChannelModel>) -> Self {
        self.sending.channel = channel;
        self
    }

    /// The same with another interleaver.
    pub fn with_interleaver(mut self, interleaver: Interleaver) -> Self {
        self.sending.interleaver = interleaver;
        self
    }
}

pub(crate) struct SingleTrial {
    length: usize,
    decoder: Box<dyn ComponentDecoder>,
    sending: Sending,
    channel: ChannelAtSnr,
    words: WordTransmitter,
    messages: Messages,
    decided: Vec<u8>,
    seed: u64,
    ebn0_db: f64,
}

impl SingleTrial {
    pub(crate) fn new(
        single: &SingleCode,
        ebn0_db: f64,
        seed: u64,
    ) -> Result<Self, IterativeError> {
        let (code, length) = (&single.code, single.code.length());
        let decoder = (single.make_decoder)(code)?;
        let channel = single.sending.at((code.dimension(), length), ebn0_db, seed);
        Ok(Self {
            length,
            channel: if decoder.is_bounded_distance() && single.sending.quantiser.is_none() {
                channel.for_signs(false)
            } else {
                channel
            },
            decoder,
            sending: single.sending.clone(),
            words: WordTransmitter::new(code)?,
            messages: Messages::new(),
            decided: Vec::new(),
            seed,
            ebn0_db,
        })
    }
}

impl Trial for SingleTrial {
    fn run(
        &mut self,
        frames: &[u64],
        outcomes: &mut Vec<FrameOutcome>,
    ) -> Result<(), IterativeError> {
        for frames in frames.chunks(WordTransmitter::BATCH) {
            let generators = frames
                .iter()
                .map(|&index| Purpose::Measuring.generator(self.seed, self.ebn0_db, index));
            self.words.draw(&mut self.channel, generators);
            self.sending.quantiser.iter().for_each(|&quantiser| self.words.quantise(quantiser));
            self.decided.resize(self.words.llrs().len(), 0);
            self.decoder.decide(
                &Batch::new(self.words.llrs(), self.length)?.simulated(),
                &mut self.messages,
                &mut self.decided,
            )?;
            outcomes.extend(self.words.errors(&self.channel, &self.decided).map(|error| {
                let mut outcome = FrameOutcome {
                    is_error: error.is_some(),
                    is_codeword: error.is_none_or(|error| error.is_codeword),
                    is_likelier: error.is_some_and(|error| error.is_likelier),
                    is_tie: error.is_some_and(|error| error.is_tie),
                    bit_errors: error.map_or(0, |error| error.bit_errors as u32),
                    decodings: 1,
                    ..FrameOutcome::default()
                };
                outcome.half_iterations[0] = 1;
                outcome
            }));
        }
        Ok(())
    }

    fn replay(&mut self, index: u64) -> Result<Replay, IterativeError> {
        let mut outcomes = Vec::new();
        self.run(&[index], &mut outcomes)?;
        let row = |bits: &[u8]| DMatrix::from_row_slice(1, self.length, bits);
        let llrs = DMatrix::from_row_slice(1, self.length, self.words.llrs());
        let mut replay = Replay::new(index, llrs, row(self.words.sent()), &self.sending);
        replay.note(0, 1, false, &row(&self.decided));
        Ok(replay.ended(row(&self.decided), outcomes[0].is_codeword))
    }
}
