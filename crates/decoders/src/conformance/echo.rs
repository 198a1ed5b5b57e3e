//! Whether a decoder's output is extrinsic, or holds its own input.

use pppc_codes::Code;
use pppc_kernels::DecoderError;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::words::{NOISY_MEAN, decode, noisy_zeros};
use crate::component::ComponentDecoder;

const PROBED_WORDS: usize = 31;
/// By how much one input of each word is raised in magnitude.
const NUDGE: f32 = 0.5;
/// The slope is 0 for extrinsic LLRs, and 1 for a-posteriori ones.
const MAX_SLOPE: f32 = 0.4;

/// A warning, if the output at a position follows the input at that same position. That is so for a
/// decoder which returns a-posteriori LLRs, or its input.
pub fn find_echo(
    code: &Code,
    decoder: &mut dyn ComponentDecoder,
) -> Result<Option<String>, DecoderError> {
    let length = code.length();
    let mut random = Pcg64Mcg::seed_from_u64(3);
    let words = noisy_zeros(&mut random, NOISY_MEAN, PROBED_WORDS * length);
    let indices: Vec<usize> =
        (0..PROBED_WORDS).map(|word| word * length + random.random_range(0..length)).collect();

    // The signs stay, so that a decoder of hard decisions sees the same words.
    let mut nudged = words.clone();
    for &index in &indices {
        nudged[index] += NUDGE.copysign(words[index]);
    }
    let before = decode(code, decoder, &words)?;
    let after = decode(code, decoder, &nudged)?;
    if before.len() != words.len() || after.len() != words.len() {
        return Ok(None);
    }

    // A list decoder jumps where its list changes, which the median ignores.
    let slope_at = |&index: &usize| (after[index] - before[index]) / (nudged[index] - words[index]);
    let mut slopes: Vec<f32> = indices.iter().map(slope_at).collect();
    slopes.sort_by(f32::total_cmp);
    let slope = slopes[PROBED_WORDS / 2];
    if slope > MAX_SLOPE {
        return Ok(Some(format!(
            "gives an output that follows its own input with slope {slope:.1}, as an a-posteriori \
             LLR does; subtract the input, since a component decoder returns extrinsic LLRs"
        )));
    }
    Ok(None)
}
