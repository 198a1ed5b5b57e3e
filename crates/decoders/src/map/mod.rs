//! Exact bitwise MAP decoding.

mod dual;
mod trellis;

use pppc_codes::Code;

use self::dual::Dual;
use self::trellis::Trellis;
use crate::component::{assert_length, overturns, saturate};
use crate::{Batch, ComponentDecoder, DecoderError, Kernel, LLR_LIMIT, Messages};

/// Words decoded side by side.
const LANES: usize = 8;

/// A number for each of those words.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
struct Doubles([f64; LANES]);

/// The exact bitwise MAP decoder of any code with at most 20 parity checks and 2^24 trellis states.
///
/// Inputs saturate at ±700/(N − K + 1), so that the likeliest codeword's weight cannot underflow.
/// A word in which that could change a decision is decoded again, in logarithms.
pub struct MapDecoder {
    kernel: Kernel,
    length: usize,
    trellis: Trellis,
    dual: Option<Dual>,
    /// The words that are left to the trellis: their numbers, inputs and outputs.
    for_trellis: Vec<usize>,
    llrs: Vec<f32>,
    extrinsic: Vec<f32>,
}

impl MapDecoder {
    /// Builds the trellis of a code.
    pub fn new(code: &Code) -> Result<Self, DecoderError> {
        let (length, trellis) = (code.length(), Trellis::new(code)?);
        let (llrs, extrinsic) = (vec![0.0; LANES * length], vec![0.0; LANES * length]);
        Ok(Self {
            kernel: Kernel::selected()?,
            length,
            trellis,
            dual: None,
            for_trellis: Vec::new(),
            llrs,
            extrinsic,
        })
    }

    /// A decoder that sums over the dual code where that is quicker, and takes the trellis only
    /// for words whose terms cancel. Its outputs are within 0.01 of the trellis's.
    pub fn fast(code: &Code) -> Result<Self, DecoderError> {
        let decoder = Self::new(code)?;
        let is_quicker = Dual::cost(code) < decoder.trellis.states();
        Ok(Self { dual: is_quicker.then(|| Dual::new(code)), ..decoder })
    }

    #[inline(always)]
    fn decode_words(&mut self, llrs: &[f32], extrinsic: &mut [f32]) {
        let (length, size) = (self.length, LANES * self.length);
        self.for_trellis.clear();
        for (group, (llrs, extrinsic)) in
            llrs.chunks(size).zip(extrinsic.chunks_mut(size)).enumerate()
        {
            let is_sure = match &mut self.dual {
                Some(dual) => dual.decode(llrs, extrinsic),
                None => [false; LANES],
            };
            let unsure = (0..llrs.len() / length).filter(|&lane| !is_sure[lane]);
            self.for_trellis.extend(unsure.map(|lane| group * LANES + lane));
        }
        for words in self.for_trellis.chunks(LANES) {
            for (&word, target) in words.iter().zip(self.llrs.chunks_exact_mut(length)) {
                target.copy_from_slice(&llrs[word * length..][..length]);
            }
            let size = words.len() * length;
            let overflows = self.trellis.decode(&self.llrs[..size], &mut self.extrinsic[..size]);
            for lane in (0..words.len()).filter(|&lane| overflows[lane]) {
                let word = lane * length..(lane + 1) * length;
                decode_exactly(&self.trellis, &self.llrs[word.clone()], &mut self.extrinsic[word]);
            }
            for (&word, output) in words.iter().zip(self.extrinsic.chunks_exact(length)) {
                extrinsic[word * length..][..length].copy_from_slice(output);
            }
        }
    }
}

fn decode_exactly(trellis: &Trellis, word: &[f32], extrinsic: &mut [f32]) {
    for (value, exact) in extrinsic.iter_mut().zip(trellis.decode_in_logarithms(word)) {
        *value = saturate(exact as f32);
    }
}

impl ComponentDecoder for MapDecoder {
    fn decode(&mut self, batch: &Batch<'_>, messages: &mut Messages) {
        assert_length(batch, self.length);
        let extrinsic = messages.start(batch);
        self.kernel.run(
            #[inline(always)]
            || self.decode_words(batch.llrs(), extrinsic),
        );
        let limit = self.trellis.input_limit;
        if batch.exceeds(limit) {
            for (word, extrinsic) in batch.words().zip(extrinsic.chunks_exact_mut(self.length)) {
                if overturns(word, extrinsic, limit) {
                    decode_exactly(&self.trellis, word, extrinsic);
                }
            }
        }
    }

    fn decide(
        &mut self,
        batch: &Batch<'_>,
        messages: &mut Messages,
        bits: &mut [u8],
    ) -> Result<(), DecoderError> {
        self.decode(batch, messages);
        messages.write_decisions(batch, bits);
        // Two values at the limit cancel, though the output stands for more.
        let cancels =
            |(&llr, &value): (&f32, &f32)| value.abs() == LLR_LIMIT && saturate(llr) == -value;
        let words = batch.words().zip(messages.values().chunks_exact(self.length));
        for ((word, extrinsic), bits) in words.zip(bits.chunks_exact_mut(self.length)) {
            if word.iter().zip(extrinsic).any(cancels) {
                let exact = self.trellis.decode_in_logarithms(word);
                for ((bit, &llr), exact) in bits.iter_mut().zip(word).zip(exact) {
                    *bit = u8::from(f64::from(saturate(llr)) + exact < 0.0);
                }
            }
        }
        Ok(())
    }
}
