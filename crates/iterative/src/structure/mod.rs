//! A structure says which bits form which words, and in what order batches of words are decoded.
//!
//! Each file here adds a constructor to [`Structure`]. All but the product only describe a
//! [`Graph`], and share its encoder and decoder.

mod gldpc;
mod ofec;
mod product;
mod staircase;

use std::sync::Arc;

use nalgebra::{DMatrix, Scalar};
use pppc_codes::Code;
use pppc_decoders::ComponentDecoder;

use self::product::ProductFrames;
pub use self::product::{Frame, ProductCode, ProductDecoder};
use crate::IterativeError;
use crate::graph::{self, Graph, GraphDecoder};
use crate::seam::{FrameDecoder, Schedule};

const MAX_HARD_PASSES: usize = 16;
/// Decoding hard decisions takes tables of some 30 bytes a bit.
const MAX_HARD_BITS: usize = 1 << 22;

/// The most bits that a stream's decoder holds, with the blocks of its hard passes.
const MAX_HELD_BITS: usize = 1 << 26;

/// A code in which every bit lies in two component words: a product, a GLDPC code, a staircase
/// code or OFEC. Cloning is cheap.
///
/// Its bits come in blocks. A frame of the first two is one block. The others are *streams*, whose
/// frame is any number of blocks, from rest.
#[derive(Clone)]
pub struct Structure(Kind);

#[derive(Clone)]
enum Kind {
    Product(Arc<ProductCode>),
    Graph(Graph),
}

/// The course of a simulated frame of a stream, in blocks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct StreamRun {
    /// The first blocks, which gain from the known bits at the start and are not counted.
    pub run_in: usize,
    /// The blocks that are counted.
    pub counted: usize,
    /// The blocks that arrive after one, before its decisions are final. So many follow the last
    /// that is counted.
    pub tail: usize,
    /// How often each word is decoded, without hard passes.
    pub half_iterations: usize,
}

impl From<ProductCode> for Structure {
    fn from(code: ProductCode) -> Self {
        Self(Kind::Product(Arc::new(code)))
    }
}

fn check_count(name: &str, value: usize, least: usize, most: usize) -> Result<(), IterativeError> {
    let refuse = || {
        IterativeError::Invalid(format!(
            "`{name}` is {value}, but must be from {least} to the limit of {most}"
        ))
    };
    (least..=most).contains(&value).then_some(()).ok_or_else(refuse)
}

impl Structure {
    fn of_graph(graph: Graph) -> Self {
        Self(Kind::Graph(graph))
    }

    /// The product code, if this is one.
    pub fn as_product(&self) -> Option<&ProductCode> {
        if let Kind::Product(code) = &self.0 { Some(code) } else { None }
    }

    /// The component codes: those of a product's rows and columns, or the one of any other structure.
    pub fn components(&self) -> Vec<&Code> {
        match &self.0 {
            Kind::Product(code) => vec![code.row_code(), code.column_code()],
            Kind::Graph(graph) => graph.wiring.codes.iter().collect(),
        }
    }

    /// The message bits and the code bits of a block.
    pub fn block_bits(&self) -> (usize, usize) {
        match &self.0 {
            Kind::Product(code) => (code.dimension(), code.length()),
            Kind::Graph(graph) => (graph.message.len(), graph.wiring.block_bits),
        }
    }

    /// Message bits over code bits. For a stream it is that of the endless one.
    pub fn rate(&self) -> f64 {
        self.block_bits().0 as f64 / self.block_bits().1 as f64
    }

    /// For a stream, the course of a frame whose decoding ends with so many hard passes.
    pub fn stream(&self, hard_passes: usize) -> Option<StreamRun> {
        let Kind::Graph(graph @ Graph { stream: Some(timing), .. }) = &self.0 else { return None };
        let run = graph.run(hard_passes);
        Some(StreamRun {
            run_in: run.run_in,
            counted: run.counted,
            tail: run.delay,
            half_iterations: timing.lags.len(),
        })
    }

    /// The bits that its decoder holds at a time, with so many hard passes.
    pub fn held_bits(&self, hard_passes: usize) -> usize {
        self.block_bits().1 * self.stream(hard_passes).map_or(1, |run| run.tail + 1)
    }

    /// The batches of words that a block brings. The words of one batch share no bit.
    pub fn batches(&self) -> usize {
        match &self.0 {
            Kind::Product(_) => 2,
            Kind::Graph(graph) => graph.wiring.batches.len(),
        }
    }

    /// The same stream with frames of at most this many counted blocks; any other structure as it is.
    pub fn with_at_most(&self, blocks: usize) -> Self {
        let mut structure = self.clone();
        if let (Kind::Graph(Graph { stream: Some(timing), .. }), Some(run)) =
            (&mut structure.0, self.stream(0))
        {
            timing.blocks = Some(run.counted.min(blocks).max(1));
        }
        structure
    }

    /// Fails unless `count` values, of which a block has `size`, are one frame.
    pub fn check_frame(&self, what: &str, count: usize, size: usize) -> Result<(), IterativeError> {
        match self.stream(0) {
            Some(_) if count.is_multiple_of(size) && count > 0 => Ok(()),
            None if count == size => Ok(()),
            _ => Err(IterativeError::Invalid(format!(
                "there are {count} {what}, but a block has {size}"
            ))),
        }
    }

    /// Encodes the message of a frame. Blocks follow each other, and a matrix goes row after row.
    pub fn encode(&self, message: &[u8]) -> Result<Vec<u8>, IterativeError> {
        self.check_frame("message bits", message.len(), self.block_bits().0)?;
        if let Some(bit) = message.iter().find(|&&bit| bit > 1) {
            return Err(IterativeError::Invalid(format!(
                "the message holds {bit}; bits are 0 or 1"
            )));
        }
        Ok(match &self.0 {
            Kind::Product(code) => {
                let message = DMatrix::from_row_slice(
                    code.column_code().dimension(),
                    code.row_code().dimension(),
                    message,
                );
                code.encode(&message)?.transpose().data.into()
            }
            Kind::Graph(graph) => graph::encode(graph, message),
        })
    }

    /// For each block of a frame's bits, whether all the words that it brings are codewords.
    pub fn are_codewords(&self, bits: &[u8]) -> Result<Vec<bool>, IterativeError> {
        self.check_frame("bits", bits.len(), self.block_bits().1)?;
        Ok(match &self.0 {
            Kind::Product(code) => {
                vec![code.contains(&DMatrix::from_row_slice(code.shape().0, code.shape().1, bits))]
            }
            Kind::Graph(graph) => graph::are_codewords(graph, bits),
        })
    }

    /// The message bits in a frame's bits, which undoes [`encode`](Self::encode).
    pub fn message_of(&self, bits: &[u8]) -> Result<Vec<u8>, IterativeError> {
        self.check_frame("bits", bits.len(), self.block_bits().1)?;
        Ok(match &self.0 {
            Kind::Product(code) => {
                let word = DMatrix::from_row_slice(code.shape().0, code.shape().1, bits);
                code.message_of(&word).transpose().data.into()
            }
            Kind::Graph(graph) => (bits.chunks_exact(graph.wiring.block_bits))
                .flat_map(|block| graph.message.iter().map(|&at| block[at as usize]))
                .collect(),
        })
    }
}

/// The seam to the simulations. Not part of the API.
#[doc(hidden)]
impl Structure {
    /// Fails, with the cause, if a schedule has no meaning for this structure.
    pub fn check(&self, schedule: &Schedule) -> Result<(), IterativeError> {
        check_count("hard_passes", schedule.hard_passes, 0, MAX_HARD_PASSES)?;
        let is_hard = schedule.scaling.is_hard() || schedule.hard_passes > 0;
        Err(IterativeError::Invalid(if schedule.polishes && self.as_product().is_none() {
            "polishing adds outer products of a row and a column, which are codewords only of a product".into()
        } else if is_hard && self.block_bits().1 > MAX_HARD_BITS {
            format!("hard decisions are decoded in blocks up to the limit of {MAX_HARD_BITS} bits")
        } else if let held = self.held_bits(schedule.hard_passes)
            && held > MAX_HELD_BITS
        {
            format!(
                "with these hard passes the decoder would hold {held} bits, beyond the limit of {MAX_HELD_BITS}"
            )
        } else if schedule.half_iterations == 0 {
            "decoding needs at least one half iteration".into()
        } else {
            return Ok(());
        }))
    }

    /// The decoder of frames, with a decoder for each of the [`components`](Self::components).
    pub fn decoder(
        &self,
        mut decoders: Vec<Box<dyn ComponentDecoder>>,
        hard_passes: usize,
    ) -> Result<Box<dyn FrameDecoder>, IterativeError> {
        Ok(match (&self.0, decoders.pop(), decoders.pop()) {
            (Kind::Product(code), Some(columns), Some(rows)) => {
                Box::new(ProductFrames::new(code.clone(), [rows, columns])?)
            }
            (Kind::Graph(graph), Some(decoder), None) => {
                Box::new(GraphDecoder::new(graph, decoder, hard_passes)?)
            }
            _ => {
                return Err(IterativeError::Invalid(
                    "each component code needs one decoder".into(),
                ));
            }
        })
    }

    /// A decoder's values as a matrix, whose rows in turn have the order of [`encode`](Self::encode).
    pub fn matrix<T: Scalar>(&self, values: &[T]) -> DMatrix<T> {
        match &self.0 {
            Kind::Product(code) => {
                DMatrix::from_column_slice(code.shape().0, code.shape().1, values)
            }
            Kind::Graph(graph) => {
                // Pictures count their rows in 16 bits.
                let rows = values.len() / graph.width;
                let joined = (rows.div_ceil(1 << 16).max(1)..)
                    .find(|&count| rows.is_multiple_of(count))
                    .unwrap_or(1);
                DMatrix::from_row_slice(rows / joined, graph.width * joined, values)
            }
        }
    }
}
