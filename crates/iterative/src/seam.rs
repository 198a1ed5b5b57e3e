//! What simulation, training and replay ask of a structure's decoder. They know nothing else of it.

use pppc_decoders::Messages;
use rand_pcg::Pcg64Mcg;

use crate::channel::Link;
use crate::{Factors, IterativeError, Scaling};

/// How decoding ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// The number of half iterations that ran.
    pub half_iterations: usize,
    /// Whether the decision is a codeword, which need not be the one that was sent.
    pub is_codeword: bool,
    /// Whether polishing has changed the decision.
    pub is_polished: bool,
}

impl Outcome {
    pub(crate) fn new(half_iterations: usize, is_codeword: bool) -> Self {
        Self { half_iterations, is_codeword, is_polished: false }
    }
}

/// Where a frame comes from.
pub enum Source<'a> {
    /// A random message is encoded and sent over the link.
    Drawn(&'a mut Link, Pcg64Mcg),
    /// These channel LLRs, in the order of [`Structure::encode`](crate::Structure::encode).
    Given(&'a [f32]),
}

/// How to decode a frame. A decoder gets the same for all its frames.
#[derive(Debug, Clone)]
pub struct Schedule {
    /// The factors.
    pub scaling: Scaling,
    /// The most half iterations. A stream has a number of its own.
    pub half_iterations: usize,
    /// The passes of hard decisions that follow.
    pub hard_passes: usize,
    /// Whether a codeword is polished.
    pub polishes: bool,
}

/// Gets the decision after each step, and whether that step was polishing.
pub type Watch<'a> = &'a mut dyn FnMut(&[u8], bool);

/// Gets messages, their channel LLRs and the symbols sent, and which messages are signs only.
pub type TakeSamples<'a> = &'a mut dyn FnMut([&[f32]; 3], Option<&[bool]>);

/// A half iteration with its messages, from which training can go on.
pub type Memo = (usize, Messages);

/// How far a frame got in training.
pub enum Sampled {
    /// It was decoded before the half iteration in hand.
    Nothing,
    /// It gave samples, and is decoded now.
    Last,
    /// It gave samples, and goes on.
    More(Option<Memo>),
}

/// Sends and decodes frames of one structure.
///
/// Bits and LLRs come in an order of its own, which [`Structure::matrix`](crate::Structure::matrix)
/// knows. A stream keeps them only if the frame was given or watched.
pub trait FrameDecoder: Send {
    /// Decodes a frame.
    fn decode(
        &mut self,
        source: Source<'_>,
        schedule: &Schedule,
        watch: Option<Watch<'_>>,
    ) -> Result<Outcome, IterativeError>;

    /// Decodes with the factors that are `fixed`, and hands over the messages of the next half
    /// iteration.
    fn sample(
        &mut self,
        source: Source<'_>,
        fixed: &[Factors],
        memo: Option<Memo>,
        take: TakeSamples<'_>,
    ) -> Result<Sampled, IterativeError>;

    /// Whether the decision differs from what was sent, and in how many message bits.
    fn errors(&self) -> (bool, u64);

    /// The channel LLRs.
    fn llrs(&self) -> &[f32];

    /// The bits that were sent.
    fn sent(&self) -> Vec<u8>;

    /// The bits that were decided.
    fn decision(&self) -> Vec<u8>;

    /// The a-posteriori LLRs with which soft decoding of a given frame ended.
    fn posteriors(&self, scaling: &Scaling) -> Vec<f32>;
}
