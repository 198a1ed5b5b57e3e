//! Any structure that is given by its wiring, with one encoder and one decoder for all of them.

mod decoder;
mod encoder;
mod window;

use std::sync::Arc;

use pppc_codes::Code;

pub(crate) use self::decoder::GraphDecoder;
pub(crate) use self::encoder::{Encoder, are_codewords, encode};
use crate::IterativeError;
use crate::wiring::{Place, Wiring};

/// The most bits in a frame of a stream, and in the window of its decoder.
const MAX_STREAM_BITS: usize = 1 << 31;
const MAX_WINDOW_BITS: usize = 1 << 24;
/// By default a stream counts this many blocks, or more if the others would be over a sixth.
const DEFAULT_BLOCKS: usize = 200;

#[derive(Clone)]
pub(crate) struct Graph {
    pub(crate) wiring: Arc<Wiring>,
    pub(crate) encoder: Arc<Encoder>,
    /// Where each message bit stands in a block.
    pub(crate) message: Arc<[u32]>,
    /// The bits in a line of a picture.
    pub(crate) width: usize,
    /// Absent if a frame is one block, whose batches take turns until it is a codeword.
    pub(crate) stream: Option<Timing>,
}

/// How a stream is decoded as its blocks arrive.
#[derive(Clone)]
pub(crate) struct Timing {
    /// The batches that are decoded after each block, by how far they are behind it.
    pub(crate) lags: Vec<usize>,
    /// The blocks of a frame that are counted, unless that is the default.
    pub(crate) blocks: Option<usize>,
}

/// The course of one frame of a stream, in blocks.
pub(crate) struct Run {
    /// How far a block is behind the newest when soft decoding is done with it, and when all is.
    pub(crate) soft_delay: usize,
    pub(crate) delay: usize,
    /// The blocks at the start that gain from its known bits.
    pub(crate) run_in: usize,
    pub(crate) counted: usize,
}

impl Graph {
    /// A stream in which each block brings one batch. Each of its `words` lists bits of earlier
    /// blocks, then message bits, then the parity bits.
    pub(crate) fn stream(
        code: &Code,
        words: Vec<Vec<Place>>,
        message: Vec<u32>,
        (width, rest): (usize, usize),
        timing: Timing,
    ) -> Result<Self, IterativeError> {
        let refuse = |cause: String| Err(IterativeError::Invalid(cause));
        // The bits that a word is given must be an information set of the code.
        let mut positions = code.information_set().to_vec();
        positions.extend(
            (0..code.length()).filter(|at| code.information_set().binary_search(at).is_err()),
        );
        let arranged = |listed: Vec<Place>| {
            let mut word = listed.clone();
            positions.iter().zip(listed).for_each(|(&position, place)| word[position] = place);
            word
        };
        let wiring = Wiring::new(
            vec![code.clone()],
            vec![(0, words.into_iter().map(arranged).collect())],
            rest,
        );
        let graph = Self {
            encoder: Arc::new(Encoder::by_word(code)),
            wiring: Arc::new(wiring),
            message: message.into(),
            width,
            stream: Some(timing),
        };
        let (Run { delay, counted, .. }, bits) = (graph.run(0), graph.wiring.block_bits);
        if (delay + 1) * bits > MAX_WINDOW_BITS {
            return refuse(format!(
                "the decoder would hold more than the limit of {MAX_WINDOW_BITS} bits"
            ));
        }
        if !(1..=MAX_STREAM_BITS / bits).contains(&counted) {
            let most = MAX_STREAM_BITS / bits;
            return refuse(format!(
                "`blocks` is {counted}, but must be from 1 to the limit of {most} for this code"
            ));
        }
        Ok(graph)
    }

    pub(crate) fn run(&self, hard_passes: usize) -> Run {
        let Some(Timing { lags, blocks }) = &self.stream else {
            return Run { soft_delay: 0, delay: 0, run_in: 0, counted: 1 };
        };
        let soft_delay = lags.iter().copied().max().unwrap_or(0) + self.wiring.reach;
        let delay = soft_delay + hard_passes * self.wiring.reach;
        let run_in = (soft_delay + 1).max(self.wiring.rest);
        let counted =
            blocks.unwrap_or(DEFAULT_BLOCKS.max((5 * (run_in + delay)).next_multiple_of(50)));
        Run { soft_delay, delay, run_in, counted }
    }
}

/// Refuses a code that leaves a stream no message bits.
pub(crate) fn check_fits_a_stream(code: &Code, name: &str) -> Result<(), IterativeError> {
    let (length, dimension) = (code.length(), code.dimension());
    let cause = if length % 2 == 1 {
        format!("its length, {length}, must be even; `shorten: 1` makes it so")
    } else if 2 * dimension <= length {
        format!("its dimension, {dimension}, must be above half of its length, {length}")
    } else {
        return check_is_systematic(code);
    };
    Err(IterativeError::Invalid(format!(
        "half of each word of {name} comes from earlier blocks, so the code does not fit: {cause}"
    )))
}

pub(crate) fn check_is_systematic(code: &Code) -> Result<(), IterativeError> {
    let cause = "this structure has a systematic encoder of its own, so the code cannot have `encoder: direct`";
    code.is_systematic().then_some(()).ok_or(IterativeError::Invalid(cause.into()))
}
