//! Component decoders on batches of words. `Decoder` in Python is the other side.

use std::sync::Mutex;

use numpy::{PyReadwriteArray1, PyReadwriteArray2};
use pppc_decoders::{Batch, ComponentDecoder, DecoderError, Messages, check_conformance};
use pppc_experiment::Error;
use pppc_experiment::internal::Document;
use pppc_iterative::Direction;
use pyo3::prelude::*;

use crate::call::{Call, SignalPoller, document, input_error, locked};
use crate::codes::Code;
use crate::llr_chunks::{LlrArray, LlrChunks};
use crate::scripted;

/// A built-in decoder takes about this many LLRs at a time, which stay in the cache.
const CHUNK_LLRS: usize = 1 << 14;
/// The magnitude of the LLR that stands for a received bit.
const BIT_MAGNITUDE: f32 = 4.0;
/// The number of errors that is reported for a word that could not be corrected.
const FAILURE: i64 = -1;

/// The fields of Python's `Conformance`, in their order.
type ConformanceFields = (Vec<String>, Option<f64>, Vec<String>, Option<f64>);

/// Checks the conformance of a rule, which is the only use of a rule without a structure.
#[pyfunction]
pub(crate) fn check_rule(py: Python<'_>, code: &Code, json: &str) -> PyResult<Vec<String>> {
    let call = Call::new();
    let code = code.0.clone();
    let registry = scripted::registry(py, &call)?;
    call.run(py, || {
        let node = document("the decoder", json)?;
        let Some(make) = Document::new(node, &registry).algorithm(&code)?.rule() else {
            return Err(input_error(
                "this is not a decoding rule with states, so it cannot be checked as one",
            ));
        };

        let faults =
            pppc_iterative::check_conformance(&code, move |code| make(code, Direction::Rows))
                .map_err(input_error)?;
        // An exception on extreme LLRs is among the faults, and is not raised.
        call.forget_exception();
        Ok(faults)
    })
}

/// A decoder and the buffer for its output, which one thread uses at a time.
struct State {
    decoder: Box<dyn ComponentDecoder>,
    messages: Messages,
}

impl State {
    fn decide(&mut self, batch: &Batch<'_>, bits: &mut [u8]) -> Result<(), Error> {
        self.decoder.decide(batch, &mut self.messages, bits).map_err(input_error)
    }
}

#[pyclass(frozen)]
pub(crate) struct Decoder {
    code: pppc_codes::Code,
    /// For each group of 32 parity checks in turn, the syndrome of a one at each position.
    syndrome_columns: Vec<u32>,
    /// The most LLRs that one call of the decoder gets.
    chunk_llrs: usize,
    call: Call,
    state: Mutex<State>,
}

impl Decoder {
    fn is_codeword(&self, word: &[u8]) -> bool {
        self.syndrome_columns.chunks(word.len()).all(|columns| syndrome(columns, word) == 0)
    }

    /// Calls `decode` for each chunk of the words, with the index of the chunk's first LLR.
    fn each_chunk(
        &self,
        py: Python<'_>,
        words: &LlrArray<'_>,
        half_iteration: usize,
        mut decode: impl FnMut(&mut State, &Batch<'_>, usize) -> Result<(), Error> + Send,
    ) -> PyResult<()> {
        let mut chunks = LlrChunks::new(words)?;
        let llr_count = chunks.llr_count();
        let length = self.code.length();

        self.call.run(py, || {
            let mut state = locked(&self.state);
            let mut signals = SignalPoller::new(&self.call);
            for first in (0..llr_count).step_by(self.chunk_llrs) {
                let end = llr_count.min(first.saturating_add(self.chunk_llrs));
                let batch = Batch::new(chunks.chunk(first..end), length)
                    .map_err(|error| chunk_error(error, first / length))?;
                decode(&mut state, &batch.in_half_iteration(half_iteration), first)?;
                signals.poll()?;
            }
            Ok(())
        })
    }

    /// Replaces each word by the decoder's decision if that is a codeword, and counts its errors.
    fn correct_words(&self, bits: &mut [u8], errors: &mut [i64]) -> Result<(), Error> {
        let length = self.code.length();
        let mut state = locked(&self.state);
        let mut signals = SignalPoller::new(&self.call);
        let mut llrs = Vec::new();
        let mut decided = Vec::new();

        let chunk_words = self.chunk_llrs / length;
        for (bits, errors) in bits.chunks_mut(self.chunk_llrs).zip(errors.chunks_mut(chunk_words)) {
            llrs.clear();
            llrs.extend(bits.iter().map(|&bit| llr_of_bit(bit)));
            let batch = Batch::new(&llrs, length).map_err(input_error)?;
            decided.resize(bits.len(), 0);
            state.decide(&batch, &mut decided)?;

            let words = bits.chunks_mut(length).zip(decided.chunks(length));
            for ((word, decision), errors) in words.zip(errors) {
                if self.is_codeword(decision) {
                    *errors = hamming_distance(word, decision).into();
                    word.copy_from_slice(decision);
                } else {
                    *errors = FAILURE;
                }
            }
            signals.poll()?;
        }
        Ok(())
    }
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(py: Python<'_>, code: &Code, json: &str, takes_whole_batches: bool) -> PyResult<Self> {
        let call = Call::new();
        let code = code.0.clone();
        let registry = scripted::registry(py, &call)?;
        let decoder = call.run(py, || {
            Document::new(document("the decoder", json)?, &registry).component_decoder(&code)
        })?;

        let chunk_llrs = if takes_whole_batches {
            usize::MAX
        } else {
            let chunk_words = (CHUNK_LLRS / code.length()).next_multiple_of(128);
            chunk_words * code.length()
        };
        Ok(Self {
            syndrome_columns: code.syndrome_columns(),
            code,
            chunk_llrs,
            call,
            state: Mutex::new(State { decoder, messages: Messages::new() }),
        })
    }

    /// Writes the extrinsic LLRs, and multiplies those that are only signs by `beta`. It returns
    /// whether any were only signs.
    fn decode(
        &self,
        py: Python<'_>,
        llrs: LlrArray<'_>,
        half_iteration: usize,
        beta: f32,
        mut extrinsic: PyReadwriteArray2<'_, f32>,
        mut sign_only: Option<PyReadwriteArray2<'_, bool>>,
    ) -> PyResult<bool> {
        let mut sign_only = sign_only.as_mut().map(|marks| marks.as_slice_mut()).transpose()?;
        let extrinsic = extrinsic.as_slice_mut()?;
        let mut has_signs = false;

        self.each_chunk(py, &llrs, half_iteration, |State { decoder, messages }, batch, first| {
            decoder.decode(batch, messages);
            messages.outcome().map_err(input_error)?;

            let extrinsic = &mut extrinsic[first..][..batch.llrs().len()];
            extrinsic.copy_from_slice(messages.values());

            let marks = messages.sign_only().unwrap_or_default();
            has_signs = has_signs || marks.contains(&true);
            if let Some(sign_only) = &mut sign_only {
                sign_only[first..][..marks.len()].copy_from_slice(marks);
            }
            if beta != 1.0 {
                scale_signs(extrinsic, marks, beta);
            }
            Ok(())
        })?;
        Ok(has_signs)
    }

    fn decide(
        &self,
        py: Python<'_>,
        llrs: LlrArray<'_>,
        mut bits: PyReadwriteArray2<'_, u8>,
    ) -> PyResult<()> {
        let bits = bits.as_slice_mut()?;
        let half_iteration = 0;
        self.each_chunk(py, &llrs, half_iteration, |state, batch, first| {
            state.decide(batch, &mut bits[first..][..batch.llrs().len()])
        })
    }

    /// Corrects words of bits in place, and counts the errors of each, with −1 for a failure.
    fn correct(
        &self,
        py: Python<'_>,
        mut bits: PyReadwriteArray2<'_, u8>,
        mut errors: PyReadwriteArray1<'_, i64>,
    ) -> PyResult<()> {
        let bits = bits.as_slice_mut()?;
        let errors = errors.as_slice_mut()?;
        self.call.run(py, || self.correct_words(bits, errors))
    }

    fn check_conformance(&self, py: Python<'_>) -> PyResult<ConformanceFields> {
        let report = self.call.run(py, || {
            let mut state = locked(&self.state);
            check_conformance(&self.code, state.decoder.as_mut()).map_err(input_error)
        })?;
        Ok((
            report.faults,
            report.distance_from_map,
            report.warnings,
            report.usual_distance_from_map,
        ))
    }
}

/// The error of a chunk that begins at `first_word`, with words counted in the whole array.
fn chunk_error(error: DecoderError, first_word: usize) -> Error {
    match error {
        DecoderError::NotANumber { word, position } => {
            input_error(DecoderError::NotANumber { word: first_word + word, position })
        }
        error => input_error(error),
    }
}

/// Multiplies the values that are marked as only signs by `beta`.
fn scale_signs(values: &mut [f32], sign_only: &[bool], beta: f32) {
    for (value, &is_sign) in values.iter_mut().zip(sign_only) {
        if is_sign {
            *value *= beta;
        }
    }
}

fn llr_of_bit(bit: u8) -> f32 {
    BIT_MAGNITUDE - 2.0 * BIT_MAGNITUDE * f32::from(bit)
}

/// The sum of the columns at the ones of a word.
fn syndrome(columns: &[u32], word: &[u8]) -> u32 {
    let mut syndrome = 0;
    for (column, &bit) in columns.iter().zip(word) {
        // A mask in place of a branch lets the loop be vectorised.
        let mask = u32::from(bit).wrapping_neg();
        syndrome ^= column & mask;
    }
    syndrome
}

fn hamming_distance(first: &[u8], second: &[u8]) -> u32 {
    first.iter().zip(second).map(|(a, b)| u32::from(a ^ b)).sum()
}
