//! A structure says which bits form which words, and in what order batches of words are decoded.
//!
//! Each file here adds a constructor to [`Structure`]. All but the product only describe a
//! [`Graph`], and share its encoder and decoder.

mod facts;
mod gldpc;
mod ofec;
mod product;
mod staircase;
mod stream;
mod zipper;

use std::sync::Arc;

use nalgebra::{DMatrix, Scalar};
use pppc_codes::Code;

pub use self::facts::WiringFacts;
pub(crate) use self::product::Polisher;
pub use self::product::{Frame, ProductCode, ProductDecoder};
use crate::IterativeError;
use crate::ldpc::{LdpcCode, select};
use crate::wiring::{BlockCursor, Graph, Wiring};

/// A code that is made of component words, such as a product, a GLDPC code, a staircase code or OFEC,
/// or else an LDPC code. Cloning is cheap.
///
/// Its bits come in blocks. A frame is one block, except in a *stream* such as a staircase code,
/// whose frame is any number of blocks that follow blocks of zeros.
#[derive(Clone)]
pub struct Structure(pub(crate) Kind);

#[derive(Clone)]
pub(crate) enum Kind {
    Product(Arc<ProductCode>),
    Graph(Arc<Graph>),
    Ldpc(Arc<LdpcCode>),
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

/// The longer side of the rectangle of so many bits that is nearest to a square.
fn squarest_width(bits: usize) -> usize {
    bits / (1..=bits.isqrt()).rfind(|&rows| bits.is_multiple_of(rows)).unwrap_or(1)
}

pub(crate) fn check_count(
    name: &str,
    value: usize,
    least: usize,
    most: usize,
) -> Result<(), IterativeError> {
    let refuse = || {
        IterativeError::Invalid(format!(
            "`{name}` is {value}, but must be from {least} to the limit of {most}"
        ))
    };
    (least..=most).contains(&value).then_some(()).ok_or_else(refuse)
}

impl Structure {
    fn of_graph(graph: Graph) -> Self {
        Self(Kind::Graph(graph.into()))
    }

    pub(crate) fn as_stream(&self) -> Option<&Graph> {
        if let Kind::Graph(graph) = &self.0 {
            graph.stream.is_some().then_some(graph)
        } else {
            None
        }
    }

    pub(crate) fn shared_product(&self) -> Option<&Arc<ProductCode>> {
        if let Kind::Product(code) = &self.0 { Some(code) } else { None }
    }

    pub(crate) fn wiring(&self) -> Arc<Wiring> {
        match &self.0 {
            Kind::Ldpc(_) => {
                unreachable!("an attempt that is checked asks no LDPC code for its words")
            }
            Kind::Product(code) => code.wiring().into(),
            Kind::Graph(graph) => graph.wiring.clone(),
        }
    }

    /// The wrong message bits of a block with these wrong bits.
    pub(crate) fn bit_errors(&self, wrong: impl Iterator<Item = usize>) -> u64 {
        match &self.0 {
            Kind::Product(code) => code.bit_errors(wrong),
            Kind::Ldpc(_) => unreachable!("an LDPC code counts its own message bits"),
            Kind::Graph(graph) => wrong.filter(|&bit| graph.is_message[bit]).count() as u64,
        }
    }

    /// Undoes [`matrix`](Self::matrix).
    pub(crate) fn in_decoders_order(&self, llrs: &[f32]) -> Vec<f32> {
        self.as_product().map_or_else(
            || llrs.into(),
            |code| DMatrix::from_row_slice(code.shape().0, code.shape().1, llrs).data.into(),
        )
    }

    /// The component words that a block brings.
    pub fn word_count(&self) -> usize {
        match &self.0 {
            Kind::Product(code) => code.shape().0 + code.shape().1,
            Kind::Graph(graph) => graph.wiring.words(),
            Kind::Ldpc(code) => code.checks.iter().len(),
        }
    }

    /// The product code, if this is one.
    pub fn as_product(&self) -> Option<&ProductCode> {
        self.shared_product().map(|code| &**code)
    }

    /// The component codes: those of a product's rows and columns, none for an LDPC code, and one for any other.
    pub fn components(&self) -> Vec<&Code> {
        match &self.0 {
            Kind::Product(code) => vec![code.row_code(), code.column_code()],
            Kind::Graph(graph) => graph.wiring.codes.iter().collect(),
            Kind::Ldpc(_) => Vec::new(),
        }
    }

    /// The message bits and the code bits of a block.
    pub fn block_bits(&self) -> (usize, usize) {
        match &self.0 {
            Kind::Product(code) => (code.dimension(), code.length()),
            Kind::Graph(graph) => (graph.message.len(), graph.wiring.block_bits),
            Kind::Ldpc(code) => (code.message.len(), code.sent.len()),
        }
    }

    /// Message bits over code bits. For a stream it is that of the endless one.
    pub fn rate(&self) -> f64 {
        self.block_bits().0 as f64 / self.block_bits().1 as f64
    }

    /// For a stream, the course of a frame whose decoding ends with so many hard passes.
    pub fn stream(&self, hard_passes: usize) -> Option<StreamRun> {
        let graph = self.as_stream()?;
        let (run, timing) = (graph.run(hard_passes), graph.stream.as_ref()?);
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
            Kind::Ldpc(_) => 1,
            Kind::Graph(graph) => graph.wiring.batches.len(),
        }
    }

    /// The same stream with frames of at most this many counted blocks; any other structure as it is.
    pub fn with_at_most(&self, blocks: usize) -> Self {
        let Some(mut graph) = self.as_stream().cloned() else { return self.clone() };
        let counted = graph.run(0).counted;
        graph.stream.iter_mut().for_each(|timing| timing.blocks = Some(counted.min(blocks).max(1)));
        Self::of_graph(graph)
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
            Kind::Graph(graph) => {
                let mut cursor = BlockCursor::new(graph);
                let mut bits = Vec::new();
                for block in message.chunks_exact(graph.message.len()) {
                    bits.extend(cursor.encode(block));
                }
                bits
            }
            Kind::Ldpc(code) => {
                let mut bits = Vec::new();
                code.encode(message.iter().copied(), &mut bits);
                select(&bits, &code.sent).collect()
            }
        })
    }

    /// For a stream, what encodes or checks it block by block.
    #[doc(hidden)]
    pub fn stream_cursor(&self) -> Option<BlockCursor> {
        self.as_stream().map(BlockCursor::new)
    }

    /// For each block of a frame's bits, whether all the words that it brings are codewords.
    pub fn are_codewords(&self, bits: &[u8]) -> Result<Vec<bool>, IterativeError> {
        self.check_frame("bits", bits.len(), self.block_bits().1)?;
        Ok(match &self.0 {
            Kind::Product(code) => {
                vec![code.contains(&DMatrix::from_row_slice(code.shape().0, code.shape().1, bits))]
            }
            Kind::Graph(graph) => {
                let mut cursor = BlockCursor::new(graph);
                bits.chunks_exact(graph.wiring.block_bits)
                    .map(|block| cursor.check(block))
                    .collect()
            }
            Kind::Ldpc(code) => vec![code.contains(bits)],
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
            Kind::Ldpc(code) => {
                let (bits, is_unknown) = code.completed(bits);
                if select(&is_unknown, &code.message).any(|is_unknown| is_unknown) {
                    return Err(IterativeError::Invalid("the checks do not give the punctured message bits one by one, so no decoder finds them".into()));
                }
                select(&bits, &code.message).collect()
            }
            Kind::Graph(graph) => (bits.chunks_exact(graph.wiring.block_bits))
                .flat_map(|block| graph.message.iter().map(|&at| block[at as usize]))
                .collect(),
        })
    }

    /// A decoder's values as a matrix, whose rows in turn have the order of [`encode`](Self::encode).
    #[doc(hidden)]
    pub fn matrix<T: Scalar>(&self, values: &[T]) -> DMatrix<T> {
        match &self.0 {
            Kind::Product(code) => {
                DMatrix::from_column_slice(code.shape().0, code.shape().1, values)
            }
            _ => {
                // Pictures count their rows in 16 bits.
                let (rows, width) = (values.len() / self.width(), self.width());
                let joined = (rows.div_ceil(1 << 16).max(1)..)
                    .find(|&count| rows.is_multiple_of(count))
                    .unwrap_or(1);
                DMatrix::from_row_slice(rows / joined, width * joined, values)
            }
        }
    }

    /// The bits in a row of a picture.
    fn width(&self) -> usize {
        match &self.0 {
            Kind::Product(code) => code.shape().1,
            Kind::Graph(graph) => graph.width,
            Kind::Ldpc(code) => squarest_width(code.sent.len()),
        }
    }
}
