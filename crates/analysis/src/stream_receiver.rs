//! Decodes a stream as its blocks arrive, in memory that does not depend on its length.

use std::collections::VecDeque;

use pppc_iterative::{
    Attempt, BlockCursor, Counter, FrameDecoder, IterativeError, Structure, Transmitter,
};

use crate::receiver::{check_can_decode, signed_llrs};

/// The final decision on a block.
pub struct DecodedBlock {
    /// The code bits.
    pub bits: Vec<u8>,
    /// The message bits.
    pub message: Vec<u8>,
    /// The a-posteriori LLRs of the last soft half iteration, with the signs of the decision.
    pub llrs: Vec<f32>,
    /// Whether the words that the block brings are codewords.
    pub is_codeword: bool,
}

/// Decodes one stream.
pub struct StreamReceiver {
    attempt: Attempt,
    decoder: Box<dyn FrameDecoder>,
    transmitter: Transmitter,
    checker: BlockCursor,
    /// The blocks that have arrived.
    blocks: usize,
    /// The steps that the decoder has made: one for each block, and more after the last.
    steps: usize,
    /// The channel LLRs of the blocks that are not final, as the decoder got them.
    pending: VecDeque<Vec<f32>>,
}

impl StreamReceiver {
    /// There is none unless the attempt is at a stream.
    pub fn new(attempt: &Attempt) -> Result<Option<Self>, IterativeError> {
        let Some(checker) = attempt.system.structure().stream_cursor() else { return Ok(None) };
        attempt.check()?;
        Ok(Some(Self {
            attempt: attempt.clone(),
            decoder: attempt.decoder()?,
            transmitter: Transmitter::new(std::slice::from_ref(attempt), 0.0, 0)?,
            checker,
            blocks: 0,
            steps: 0,
            pending: VecDeque::new(),
        }))
    }

    /// Takes the channel LLRs of the next block. Returns the earlier block that is final now.
    pub fn receive(&mut self, llrs: &[f32]) -> Result<Option<DecodedBlock>, IterativeError> {
        check_can_decode(std::slice::from_ref(&self.attempt), llrs)?;
        self.transmitter.give(self.blocks, llrs);
        self.blocks += 1;
        self.step(None)
    }

    /// After the last block, returns the next of those that are left.
    pub fn drain(&mut self) -> Result<Option<DecodedBlock>, IterativeError> {
        while !self.pending.is_empty() {
            if let Some(block) = self.step(Some(self.blocks))? {
                return Ok(Some(block));
            }
        }
        Ok(None)
    }

    /// Begins another stream.
    pub(crate) fn restart(&mut self) {
        self.blocks = 0;
        self.steps = 0;
        self.pending.clear();
        if let Some(checker) = self.structure().stream_cursor() {
            self.checker = checker;
        }
    }

    fn structure(&self) -> &Structure {
        self.attempt.system.structure()
    }

    /// `blocks` is the length of the stream, once it has ended.
    fn step(&mut self, blocks: Option<usize>) -> Result<Option<DecodedBlock>, IterativeError> {
        let mut counter = Counter::new(true);
        self.decoder.advance(&mut self.transmitter, &mut counter, self.steps, blocks)?;
        self.steps += 1;
        let Counter { llrs, decided, posteriors, .. } = counter;
        if blocks.is_none() {
            self.pending.push_back(llrs);
        }
        if decided.is_empty() {
            return Ok(None);
        }
        let channel = self.pending.pop_front().unwrap_or_default();
        Ok(Some(DecodedBlock {
            message: self.structure().message_of(&decided)?,
            llrs: signed_llrs(channel, posteriors, &decided),
            is_codeword: self.checker.check(&decided),
            bits: decided,
        }))
    }
}
