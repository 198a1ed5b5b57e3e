//! Rules: what a word is given, and what becomes of its answer.

mod anchor;
mod custom;
mod drsd;
mod hard;
mod syndromes;
mod window;

use pppc_decoders::Messages;

pub(crate) use self::anchor::AnchorRule;
pub(crate) use self::custom::RuleEngine;
pub use self::custom::{
    DecodingRule, RuleError, StateSizes, Surroundings, Words, check_conformance, keeps_memory,
};
pub use self::drsd::Drsd;
pub(crate) use self::hard::HardRule;
pub(crate) use self::window::Window;
use crate::{IterativeError, Scaling, Transmitter};

/// Gets messages, their channel LLRs and the symbols sent, and which messages are signs only.
pub type TakeSamples<'a> = &'a mut dyn FnMut([&[f32]; 3], Option<&[bool]>);

/// A half iteration with its messages, from which training can go on.
pub type Memo = (usize, Messages);

/// One batch's turn to be decoded.
#[derive(Clone, Copy)]
pub(crate) struct Visit {
    pub(crate) block: usize,
    pub(crate) batch: usize,
    pub(crate) half_iteration: usize,
    /// Whether the decisions are wanted after it.
    pub(crate) decides: bool,
}

/// The decisions on a block.
pub(crate) enum Decided<'a> {
    Bits(&'a [u8]),
    /// The bits that differ from those sent.
    Errors(&'a [u32]),
}

/// Blocks count from 0 in each frame, and a rule keeps the last few.
pub(crate) trait Rule: Send {
    /// Takes the transmitter's newest block.
    fn arrive(
        &mut self,
        block: usize,
        transmitter: &mut Transmitter,
        scaling: &Scaling,
    ) -> Result<(), IterativeError>;

    /// Decodes a batch, and returns how many words went to the component decoder.
    fn visit(
        &mut self,
        visit: Visit,
        scaling: &Scaling,
        transmitter: &Transmitter,
    ) -> Result<usize, IterativeError>;

    /// Whether the decisions on a frame of one block are a codeword, after a visit to this batch.
    fn is_codeword(&mut self, batch: usize) -> bool;

    /// Whether no further visit to such a frame could change anything.
    fn is_stuck(&self) -> bool {
        false
    }

    fn decided(&mut self, block: usize) -> Result<Decided<'_>, IterativeError>;

    /// The a-posteriori LLRs of a block of a given frame, if the rule has any.
    fn posteriors(&self, _block: usize, _: &Scaling) -> Option<Vec<f32>> {
        None
    }

    /// Hands over the messages of the visit that it has just made.
    fn sample(&mut self, _: Visit, _: &Transmitter, _: TakeSamples<'_>) {}

    /// Goes on from a memo, and returns the one that it had. Most rules keep none.
    fn swap_memo(&mut self, _: Memo) -> Option<Memo> {
        None
    }
}
