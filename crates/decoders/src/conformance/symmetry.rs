//! Whether a decoder treats all codewords alike: adding one must change only the signs.

use pppc_codes::Code;
use pppc_kernels::DecoderError;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::words::{NOISY_MEAN, TOLERANCE, WORDS, decode, noisy_zeros, random_codewords, times};
use crate::component::{Batch, ComponentDecoder, Messages};

/// A few near-ties may break the other way.
const MAX_CHANGED_WORDS: usize = WORDS / 50;

/// Why density evolution, which sends only the all-zero word, does not hold for a decoder. It is
/// absent if the decoder is symmetric on noisy words, and also at an erased position of words that
/// it can mostly decode.
pub fn find_asymmetry(
    code: &Code,
    decoder: &mut dyn ComponentDecoder,
) -> Result<Option<String>, DecoderError> {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let symbols = random_codewords(code, &mut random)?;
    let noisy = noisy_zeros(&mut random, NOISY_MEAN, symbols.len());
    let outputs = decode(code, decoder, &noisy)?;
    if let Some(fault) = asymmetry_on(code, decoder, &noisy, &outputs, &symbols)? {
        return Ok(Some(fault));
    }

    let decodable = noisy_zeros(&mut random, decodable_mean(code), symbols.len());
    let of_zeros = erased_outputs(code, decoder, &decodable, &vec![1.0; symbols.len()])?;
    let of_codewords = erased_outputs(code, decoder, &decodable, &symbols)?;
    Ok(fault_of_changes(&of_zeros, &of_codewords, 1, "the output at an erased position"))
}

/// The fault in words, if adding the codewords `symbols` to `llrs` changes their `outputs`.
pub(super) fn asymmetry_on(
    code: &Code,
    decoder: &mut dyn ComponentDecoder,
    llrs: &[f32],
    outputs: &[f32],
    symbols: &[f32],
) -> Result<Option<String>, DecoderError> {
    let of_codewords = times(&decode(code, decoder, &times(llrs, symbols))?, symbols);
    Ok(fault_of_changes(outputs, &of_codewords, code.length(), "the output"))
}

/// A mean LLR at which the channel loses about half of what the checks of the code can restore.
fn decodable_mean(code: &Code) -> f32 {
    let checks = (code.length() - code.dimension()).max(1);
    2.0 + 4.0 * (code.length() as f32 / checks as f32).ln()
}

/// For each word, the output at one erased position, times the symbol that was sent there.
fn erased_outputs(
    code: &Code,
    decoder: &mut dyn ComponentDecoder,
    llrs_of_zeros: &[f32],
    symbols: &[f32],
) -> Result<Vec<f32>, DecoderError> {
    let length = code.length();
    let positions: Vec<usize> = (0..WORDS).map(|word| word * length / WORDS).collect();
    let erased = || positions.iter().enumerate().map(|(word, position)| word * length + position);

    let mut llrs = times(llrs_of_zeros, symbols);
    for index in erased() {
        llrs[index] = 0.0;
    }
    let batch = Batch::new(&llrs, length)?;
    let mut messages = Messages::new();
    decoder.decode_erased(&batch, &positions, &mut messages);
    messages.outcome()?;

    // Density evolution itself reports an output that is missing.
    let output_at = |index: usize| messages.values().get(index).copied().unwrap_or(0.0);
    Ok(erased().map(|index| output_at(index) * symbols[index]).collect())
}

/// The fault in words, if too many words differ. Each has `outputs_of_word` outputs.
fn fault_of_changes(
    first: &[f32],
    second: &[f32],
    outputs_of_word: usize,
    what: &str,
) -> Option<String> {
    let differ = |a: &[f32], b: &[f32]| a.iter().zip(b).any(|(a, b)| (a - b).abs() > TOLERANCE);
    let pairs = first.chunks(outputs_of_word).zip(second.chunks(outputs_of_word));
    let changed = pairs.filter(|(a, b)| differ(a, b)).count();
    if changed <= MAX_CHANGED_WORDS {
        return None;
    }
    Some(format!(
        "is not symmetric: adding a codeword changed {what} of {changed} of {WORDS} words"
    ))
}
