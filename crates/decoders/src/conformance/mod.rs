//! A check that authors of component decoders can run on their work.

mod echo;
mod symmetry;
mod words;

use pppc_codes::Code;
use pppc_kernels::DecoderError;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub use self::echo::find_echo;
use self::symmetry::asymmetry_on;
pub use self::symmetry::find_asymmetry;
use self::words::{NOISY_MEAN, TOLERANCE, decode, noisy_zeros, random_codewords, times};
use crate::component::{Batch, ComponentDecoder, Messages};
use crate::list::{ListDecoder, ListSettings};
use crate::map::MapDecoder;
use crate::sogrand::Sogrand;

/// The list size of the built-in decoder whose distance from MAP is called usual.
const USUAL_LIST_SIZE: usize = 4;
/// This bounds the time of that decoder where it is SOGRAND.
const USUAL_MAX_QUERIES: usize = 100_000;

/// What [`check_conformance`] found.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Conformance {
    /// What is wrong with the decoder, in words. Empty if it conforms.
    pub faults: Vec<String>,
    /// What is allowed, but probably a mistake: that it returns a-posteriori LLRs or its input.
    pub warnings: Vec<String>,
    /// The mean absolute difference from the exact extrinsic LLRs on noisy words. Absent if the
    /// code is too large for [`MapDecoder`].
    pub distance_from_map: Option<f64>,
    /// The same for SO-SCL with a list of 4, or for SOGRAND if the code has no polar form.
    pub usual_distance_from_map: Option<f64>,
}

/// Checks that a decoder of `code` gives one finite output for each input, extreme ones too; gives
/// the same output twice, whatever came before; treats all codewords alike; and decides a clean
/// word rightly. Also tests that its output is extrinsic, and measures how far it is from MAP.
pub fn check_conformance(
    code: &Code,
    decoder: &mut dyn ComponentDecoder,
) -> Result<Conformance, DecoderError> {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let symbols = random_codewords(code, &mut random)?;
    let noisy = noisy_zeros(&mut random, NOISY_MEAN, symbols.len());
    let clean = |magnitude: f32| Vec::from_iter(symbols.iter().map(|symbol| symbol * magnitude));

    let outputs = decode(code, decoder, &noisy)?;
    if outputs.len() != noisy.len() {
        let fault = format!("wrote {} messages for {} LLRs", outputs.len(), noisy.len());
        return Ok(Conformance { faults: vec![fault], ..Conformance::default() });
    }

    let mut faults = Vec::new();
    let inputs = [
        ("noisy", noisy.clone()),
        ("zero", clean(0.0)),
        ("tied", clean(1.0)),
        ("huge", clean(1e30)),
        ("infinite", clean(f32::INFINITY)),
    ];
    for (kind, llrs) in inputs {
        if decode(code, decoder, &llrs)?.iter().any(|value| !value.is_finite()) {
            faults.push(format!("gave an output that is not finite for {kind} LLRs"));
        }
    }

    let repeated = decode(code, decoder, &noisy)?;
    if repeated.iter().zip(&outputs).any(|(a, b)| a.to_bits() != b.to_bits()) {
        let fault =
            "gave two different outputs for one input, so counts would depend on the threads";
        faults.push(fault.into());
    }
    if has_memory(code, decoder)? {
        faults.push("keeps memory of earlier calls, so counts would depend on the threads".into());
    }
    faults.extend(asymmetry_on(code, decoder, &noisy, &outputs, &symbols)?);

    let agreements = times(&decode(code, decoder, &clean(8.0))?, &symbols);
    if agreements.iter().any(|&agreement| agreement < -TOLERANCE) {
        faults.push("contradicted a noiseless codeword; a positive LLR means bit 0".into());
    }

    let mut report = Conformance { faults, ..Conformance::default() };
    report.warnings.extend(find_echo(code, decoder)?);
    measure_distances(&mut report, code, &noisy, &outputs)?;
    Ok(report)
}

/// Adds the distances from the exact outputs, unless the code is too large for them.
fn measure_distances(
    report: &mut Conformance,
    code: &Code,
    llrs: &[f32],
    outputs: &[f32],
) -> Result<(), DecoderError> {
    let Ok(mut map) = MapDecoder::new(code) else { return Ok(()) };
    let exact = decode(code, &mut map, llrs)?;
    let distance = |outputs: &[f32]| {
        let total: f64 = exact.iter().zip(outputs).map(|(a, b)| f64::from((a - b).abs())).sum();
        total / outputs.len() as f64
    };

    let usual_outputs = match ListDecoder::new(code, &ListSettings::so_scl(USUAL_LIST_SIZE)) {
        Ok(mut list) => decode(code, &mut list, llrs)?,
        Err(_) => decode(code, &mut Sogrand::new(code, USUAL_LIST_SIZE, USUAL_MAX_QUERIES)?, llrs)?,
    };
    report.distance_from_map = Some(distance(outputs));
    report.usual_distance_from_map = Some(distance(&usual_outputs));
    Ok(())
}

/// Whether the output for some words changes with the words of the half iterations before.
pub fn has_memory(code: &Code, decoder: &mut dyn ComponentDecoder) -> Result<bool, DecoderError> {
    const PROBED_WORDS: usize = 16;
    let length = code.length();
    let mut random = Pcg64Mcg::seed_from_u64(2);

    // Each word has a few errors, so that a decoder of any strength has something to correct.
    let mut words = noisy_zeros(&mut random, NOISY_MEAN, PROBED_WORDS * length);
    for (number, word) in words.chunks_exact_mut(length).enumerate() {
        for llr in word.iter_mut() {
            *llr = llr.abs();
        }
        for _ in 0..=number % 3 {
            word[random.random_range(0..length)] *= -1.0;
        }
    }

    let after_weak_words = third_output(decoder, &words, length, 0.1)?;
    let after_strong_words = third_output(decoder, &words, length, 10.0)?;
    Ok(after_weak_words != after_strong_words)
}

/// The bits of the output for `words` in the third half iteration, after two in which they were
/// multiplied by `factor`.
fn third_output(
    decoder: &mut dyn ComponentDecoder,
    words: &[f32],
    length: usize,
    factor: f32,
) -> Result<Vec<u32>, DecoderError> {
    let scaled: Vec<f32> = words.iter().map(|llr| factor * llr).collect();
    let mut messages = Messages::new();
    for (half_iteration, llrs) in [&scaled, &scaled, words].into_iter().enumerate() {
        let batch = Batch::new(llrs, length)?.in_half_iteration(half_iteration);
        decoder.decode(&batch, &mut messages);
        messages.outcome()?;
    }
    Ok(messages.values().iter().map(|value| value.to_bits()).collect())
}
