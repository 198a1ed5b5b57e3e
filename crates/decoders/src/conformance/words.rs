//! The words that a decoder is tried on.

use pppc_codes::Code;
use pppc_kernels::DecoderError;
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use crate::component::{Batch, ComponentDecoder, Messages};

/// The words in each batch of the check.
pub(super) const WORDS: usize = 256;
/// Outputs that differ by no more than this count as equal.
pub(super) const TOLERANCE: f32 = 0.02;
/// The mean LLR of noisy words, of whose signs about 7 % are wrong.
pub(super) const NOISY_MEAN: f32 = 4.5;

pub(super) fn decode(
    code: &Code,
    decoder: &mut dyn ComponentDecoder,
    llrs: &[f32],
) -> Result<Vec<f32>, DecoderError> {
    let mut messages = Messages::new();
    decoder.decode(&Batch::new(llrs, code.length())?, &mut messages);
    messages.outcome()?;
    Ok(messages.values().to_vec())
}

/// The symbols ±1 of [`WORDS`] random codewords.
pub(super) fn random_codewords(
    code: &Code,
    random: &mut Pcg64Mcg,
) -> Result<Vec<f32>, DecoderError> {
    let mut symbols = Vec::new();
    for _ in 0..WORDS {
        let message: Vec<u8> = (0..code.dimension()).map(|_| random.random_range(0..2)).collect();
        let codeword = code
            .encode(&message)
            .map_err(|error| DecoderError::UnsuitableCode(error.to_string()))?;
        symbols.extend(codeword.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)));
    }
    Ok(symbols)
}

/// Near-Gaussian LLRs of the all-zero word, with this mean and twice that variance.
pub(super) fn noisy_zeros(random: &mut Pcg64Mcg, mean: f32, count: usize) -> Vec<f32> {
    let deviation = (2.0 * mean).sqrt();
    let mut noise = || (0..12).map(|_| random.random::<f32>()).sum::<f32>() - 6.0;
    (0..count).map(|_| mean + deviation * noise()).collect()
}

pub(super) fn times(values: &[f32], symbols: &[f32]) -> Vec<f32> {
    values.iter().zip(symbols).map(|(value, symbol)| value * symbol).collect()
}
