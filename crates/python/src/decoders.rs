//! Component decoders on batches, and iterative decoding.

use std::fmt::Display;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use numpy::{
    PyArray1, PyReadonlyArray2, PyReadwriteArray1, PyReadwriteArray2, PyUntypedArrayMethods,
};
use pppc_analysis::Attempt;
use pppc_decoders::{Batch, ComponentDecoder, DecoderError, Messages, check_conformance};
use pppc_experiment::{Error, internal};
use pppc_iterative::clear_signs_of_zeros;
use pyo3::prelude::*;

use crate::call::{Call, document, locked};
use crate::codes::Code;
use crate::shutdown::is_in_users_decoder;

/// A built-in decoder takes this many LLRs at a time, which stay in the cache.
const CHUNK_LLRS: usize = 1 << 14;
const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

fn input(error: impl Display) -> Error {
    Error::Input(error.to_string())
}

/// Lets Ctrl-C through now and then.
fn poll(call: &Call, last: &mut Instant) -> Result<(), Error> {
    if last.elapsed() < SIGNAL_INTERVAL {
        return Ok(());
    }
    *last = Instant::now();
    call.visit(|_| Ok(()))
}

fn has_negative_zero(llrs: &[f32]) -> bool {
    // A scan without early exit is the one that vectorises.
    llrs.iter().fold(false, |found, llr| found | (llr.to_bits() == (-0.0_f32).to_bits()))
}

/// Words in either precision. Doubles are converted a chunk at a time, within the cache.
#[derive(FromPyObject)]
enum LlrArray<'py> {
    Single(PyReadonlyArray2<'py, f32>),
    Double(PyReadonlyArray2<'py, f64>),
}

#[pyclass(frozen)]
pub(crate) struct Decoder {
    code: pppc_codes::Code,
    columns: Vec<u32>,
    /// The LLRs for one call of the decoder.
    chunk: usize,
    call: Call,
    state: Mutex<(Box<dyn ComponentDecoder>, Messages)>,
}

/// A rule, which can only be checked here.
#[pyfunction]
pub(crate) fn check_rule(py: Python<'_>, code: &Code, json: &str) -> PyResult<Vec<String>> {
    let (call, code) = (Call::new(), code.0.clone());
    let registry = call.registry(py)?;
    call.run(py, || {
        let internal::Decoder::Rule(build) =
            internal::decoder_kind(&document("the decoder", json)?, &registry, &code)?
        else {
            return Err(input("this is no rule with states"));
        };
        let faults =
            pppc_iterative::check_conformance(&code, move |code| build(code)).map_err(input)?;
        // An exception on extreme LLRs is a fault to report.
        call.forget();
        Ok(faults)
    })
}

impl Decoder {
    fn is_codeword(&self, word: &[u8]) -> bool {
        let part = |columns: &[u32]| {
            columns
                .iter()
                .zip(word)
                .fold(0, |sum, (column, &bit)| sum ^ column & u32::from(bit).wrapping_neg())
        };
        self.columns.chunks(word.len()).all(|columns| part(columns) == 0)
    }

    /// Calls `decode` for each chunk of the words, with the index of its first LLR.
    fn each_chunk(
        &self,
        py: Python<'_>,
        (words, half_iteration): (&LlrArray<'_>, usize),
        mut decode: impl FnMut(
            &mut dyn ComponentDecoder,
            &Batch<'_>,
            &mut Messages,
            usize,
        ) -> Result<(), Error>
        + Send,
    ) -> PyResult<()> {
        let (singles, doubles) = match words {
            LlrArray::Single(llrs) => (llrs.as_slice()?, &[][..]),
            LlrArray::Double(llrs) => (&[][..], llrs.as_slice()?),
        };
        // What a user's decoder passes on has been through the channel, and tells nothing more than it.
        let clears_zeros = !is_in_users_decoder();
        self.call.run(py, || {
            let ((decoder, messages), length, mut last) =
                (&mut *locked(&self.state), self.code.length(), Instant::now());
            let (count, mut converted) = (singles.len() + doubles.len(), Vec::new());
            for first in (0..count).step_by(self.chunk) {
                let range = first..count.min(first.saturating_add(self.chunk));
                let chunk = match doubles.get(range.clone()) {
                    Some(doubles) => {
                        // A value beyond single precision becomes infinite, which is as good.
                        converted.clear();
                        // Adding 0.0 clears the sign of a zero, and adding −0.0 changes nothing.
                        let zero = if clears_zeros { 0.0 } else { -0.0 };
                        converted.extend(doubles.iter().map(|&llr| llr as f32 + zero));
                        &converted
                    }
                    None if clears_zeros && has_negative_zero(&singles[range.clone()]) => {
                        converted.clear();
                        converted.extend_from_slice(&singles[range]);
                        clear_signs_of_zeros(&mut converted);
                        &converted
                    }
                    None => &singles[range],
                };
                let batch = Batch::new(chunk, length).map_err(|error| match error {
                    DecoderError::NotANumber { word, position } => {
                        input(DecoderError::NotANumber { word: first / length + word, position })
                    }
                    error => input(error),
                })?;
                decode(
                    decoder.as_mut(),
                    &batch.in_half_iteration(half_iteration),
                    messages,
                    first,
                )?;
                poll(&self.call, &mut last)?;
            }
            Ok(())
        })
    }
}

#[pymethods]
impl Decoder {
    #[new]
    fn new(py: Python<'_>, code: &Code, json: &str, takes_whole_batches: bool) -> PyResult<Self> {
        let (call, code) = (Call::new(), code.0.clone());
        let registry = call.registry(py)?;
        let decoder =
            call.run(py, || internal::decoder(&document("the decoder", json)?, &registry, &code))?;
        let chunk = if takes_whole_batches {
            usize::MAX
        } else {
            (CHUNK_LLRS / code.length()).next_multiple_of(128) * code.length()
        };
        Ok(Self {
            columns: pppc_iterative::syndrome_columns(&code),
            code,
            chunk,
            call,
            state: Mutex::new((decoder, Messages::new())),
        })
    }

    /// Multiplies the messages that are only signs by `beta`, and tells whether there were any.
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
        let (extrinsic, mut has_signs) = (extrinsic.as_slice_mut()?, false);
        self.each_chunk(py, (&llrs, half_iteration), |decoder, batch, messages, first| {
            decoder.decode(batch, messages);
            messages.outcome().map_err(input)?;
            let extrinsic = &mut extrinsic[first..][..batch.llrs().len()];
            extrinsic.copy_from_slice(messages.values());
            let marks = messages.sign_only().unwrap_or_default();
            has_signs = has_signs || marks.contains(&true);
            if let Some(all) = &mut sign_only {
                all[first..][..marks.len()].copy_from_slice(marks);
            }
            if beta != 1.0 {
                extrinsic
                    .iter_mut()
                    .zip(marks)
                    .filter(|(_, mark)| **mark)
                    .for_each(|(value, _)| *value *= beta);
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
        self.each_chunk(py, (&llrs, 0), |decoder, batch, messages, first| {
            decoder.decide(batch, messages, &mut bits[first..][..batch.llrs().len()]).map_err(input)
        })
    }

    /// Corrects words of bits in place, and counts the errors of each, with −1 for a failure.
    fn correct(
        &self,
        py: Python<'_>,
        mut bits: PyReadwriteArray2<'_, u8>,
        mut errors: PyReadwriteArray1<'_, i64>,
    ) -> PyResult<()> {
        let (bits, errors, length) =
            (bits.as_slice_mut()?, errors.as_slice_mut()?, self.code.length());
        self.call.run(py, || {
            let ((decoder, messages), mut last) = (&mut *locked(&self.state), Instant::now());
            let (mut llrs, mut decided) = (Vec::new(), Vec::new());
            for (bits, errors) in
                bits.chunks_mut(self.chunk).zip(errors.chunks_mut(self.chunk / length))
            {
                llrs.clear();
                llrs.extend(bits.iter().map(|&bit| 4.0 - 8.0 * f32::from(bit)));
                decided.resize(bits.len(), 0);
                decoder
                    .decide(&Batch::new(&llrs, length).map_err(input)?, messages, &mut decided)
                    .map_err(input)?;
                for ((word, decided), errors) in
                    bits.chunks_mut(length).zip(decided.chunks(length)).zip(errors)
                {
                    *errors = -1;
                    if self.is_codeword(decided) {
                        *errors = word
                            .iter()
                            .zip(decided)
                            .map(|(a, b)| u32::from(a ^ b))
                            .sum::<u32>()
                            .into();
                        word.copy_from_slice(decided);
                    }
                }
                poll(&self.call, &mut last)?;
            }
            Ok(())
        })
    }

    fn check_conformance(&self, py: Python<'_>) -> PyResult<(Vec<String>, Option<f64>)> {
        let report = self.call.run(py, || {
            check_conformance(&self.code, locked(&self.state).0.as_mut()).map_err(input)
        })?;
        Ok((report.faults, report.distance_from_map))
    }
}

/// The bits, message bits and a-posteriori LLRs of all frames, and for each its half iterations and
/// whether it is a codeword.
type Decoded<'py> =
    ([Bound<'py, PyArray1<u8>>; 2], Bound<'py, PyArray1<f32>>, Vec<usize>, Vec<bool>);

#[pyclass(frozen)]
pub(crate) struct Receiver {
    attempts: Vec<Attempt>,
    call: Call,
    /// Each Python thread that decodes takes one.
    idle: Mutex<Vec<pppc_analysis::Receiver>>,
}

#[pymethods]
impl Receiver {
    /// `json` holds the keys of a curve.
    #[new]
    fn new(py: Python<'_>, json: &str) -> PyResult<Self> {
        let call = Call::new();
        let registry = call.registry(py)?;
        let (_, attempts) =
            call.run(py, || internal::attempts(&document("the decoder", json)?, &registry))?;
        Ok(Self { attempts, call, idle: Mutex::default() })
    }

    /// How many of so many blocks of a stream are fully decoded.
    fn final_blocks(&self, blocks: usize) -> usize {
        self.attempts[0].final_blocks(blocks)
    }

    /// Each row of `llrs` is a frame.
    fn decode<'py>(
        &self,
        py: Python<'py>,
        llrs: PyReadonlyArray2<'py, f32>,
    ) -> PyResult<Decoded<'py>> {
        let frames = llrs.as_slice()?.chunks(llrs.shape()[1].max(1));
        let (mut bits, mut posteriors, mut counts, mut are_codewords) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        let mut messages = Vec::new();
        self.call.run(py, || {
            let idle = locked(&self.idle).pop();
            let mut receiver = idle
                .map_or_else(|| pppc_analysis::Receiver::new(&self.attempts), Ok)
                .map_err(input)?;
            let mut last = Instant::now();
            for frame in frames {
                let decoded = receiver.decode(frame).map_err(input)?;
                if let Some(caution) = decoded.caution {
                    log::warn!(target: "pppc", "{caution}");
                }
                bits.extend(decoded.bits);
                messages.extend(decoded.message);
                posteriors.extend(decoded.llrs);
                counts.push(decoded.half_iterations);
                are_codewords.push(decoded.is_codeword);
                poll(&self.call, &mut last)?;
            }
            locked(&self.idle).push(receiver);
            Ok(())
        })?;
        Ok((
            [bits, messages].map(|bits| PyArray1::from_vec(py, bits)),
            PyArray1::from_vec(py, posteriors),
            counts,
            are_codewords,
        ))
    }
}
