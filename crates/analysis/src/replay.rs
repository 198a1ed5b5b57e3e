//! One frame, decoded again with everything shown.

use pppc_iterative::{DMatrix, Sending, discrepancy};

/// How the decoding of a frame ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The decision is what was sent.
    Correct,
    /// The decision is no codeword.
    Stall,
    /// The decision is another codeword, which is not likelier than the one sent.
    WrongCodeword,
    /// The decision is a likelier codeword, so a maximum-likelihood decoder would fail too.
    MaximumLikelihoodError,
}

/// The decision after one half iteration, or after polishing.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ReplayStep {
    /// 0 for the first attempt, and then the number of the fallback.
    pub attempt: usize,
    /// The half iteration within its attempt, counted from 1. Number 0 is the channel's decision.
    pub half_iteration: usize,
    /// Whether this is the polishing that follows that half iteration.
    pub is_polishing: bool,
    /// The row and column of each wrong bit.
    pub wrong: Vec<(u16, u16)>,
}

/// A frame and its decoding. A single code's frame is one row, and a stream's counted blocks
/// stand one below the other.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Replay {
    /// The frame's index.
    pub frame: u64,
    /// The channel LLRs.
    pub llrs: DMatrix<f32>,
    /// The codeword that was sent.
    pub sent: DMatrix<u8>,
    /// The decision with which decoding ended.
    pub decision: DMatrix<u8>,
    /// The decisions on the way.
    pub steps: Vec<ReplayStep>,
    /// Whether the LLRs tell less than the symbols, as under 16-QAM. A word that is likelier by
    /// them then need not be the one that a maximum-likelihood decoder takes.
    pub is_bitwise: bool,
    /// Whether these are only the counted blocks of a stream, without the run-in and the tail.
    pub is_excerpt: bool,
    is_codeword: bool,
}

impl Replay {
    pub(crate) fn new(
        frame: u64,
        llrs: DMatrix<f32>,
        sent: DMatrix<u8>,
        sending: &Sending,
    ) -> Self {
        let decision = llrs.map(|llr| u8::from(llr.is_sign_negative()));
        let mut replay = Self {
            frame,
            llrs,
            sent,
            decision: decision.clone(),
            steps: Vec::new(),
            is_bitwise: sending.loses_information(),
            is_excerpt: false,
            is_codeword: false,
        };
        replay.note(0, 0, false, &decision);
        replay
    }

    pub(crate) fn note(
        &mut self,
        attempt: usize,
        half_iteration: usize,
        is_polishing: bool,
        decision: &DMatrix<u8>,
    ) {
        let (rows, pairs) = (self.sent.nrows(), decision.iter().zip(self.sent.iter()).enumerate());
        let wrong = pairs.filter(|(_, (decided, sent))| decided != sent);
        let wrong =
            wrong.map(|(index, _)| ((index % rows) as u16, (index / rows) as u16)).collect();
        self.steps.push(ReplayStep { attempt, half_iteration, is_polishing, wrong });
    }

    pub(crate) fn ended(self, decision: DMatrix<u8>, is_codeword: bool) -> Self {
        Self { decision, is_codeword, ..self }
    }

    /// By how many nats the decision is likelier than the word that was sent.
    pub fn advantage(&self) -> f64 {
        let of = |word: &DMatrix<u8>| discrepancy(self.llrs.as_slice(), word.as_slice());
        of(&self.sent) - of(&self.decision)
    }

    /// How decoding ended.
    pub fn ending(&self) -> Ending {
        match self.is_codeword {
            _ if self.decision == self.sent => Ending::Correct,
            false => Ending::Stall,
            true if self.advantage() > 0.0 => Ending::MaximumLikelihoodError,
            true => Ending::WrongCodeword,
        }
    }
}
