//! A check that authors of component decoders can run on their work.

use pppc_codes::Code;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::{Batch, ComponentDecoder, DecoderError, MapDecoder, Messages};

const WORDS: usize = 256;

/// What [`check_conformance`] found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Conformance {
    /// What is wrong with the decoder, in words. Empty if it conforms.
    pub faults: Vec<String>,
    /// The mean absolute difference from the exact extrinsic LLRs on noisy words. Absent if the
    /// code is too large for [`MapDecoder`].
    pub distance_from_map: Option<f64>,
}

/// Checks that a decoder of `code` gives one finite output for each input, extreme ones too; gives
/// the same output twice, whatever came before; treats all codewords alike; and decides a clean
/// word rightly. Also measures how far it is from MAP.
pub fn check_conformance(
    code: &Code,
    decoder: &mut dyn ComponentDecoder,
) -> Result<Conformance, DecoderError> {
    let length = code.length();
    let mut random = Pcg64Mcg::seed_from_u64(1);
    let mut symbols = Vec::new();
    for _ in 0..WORDS {
        let message: Vec<u8> = (0..code.dimension()).map(|_| random.random_range(0..2)).collect();
        let codeword = code
            .encode(&message)
            .map_err(|error| DecoderError::UnsuitableCode(error.to_string()))?;
        symbols.extend(codeword.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit)));
    }
    let noisy = noisy_zeros(&mut random, symbols.len());
    let times = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).collect::<Vec<f32>>();
    let clean =
        |magnitude: f32| symbols.iter().map(|symbol| symbol * magnitude).collect::<Vec<f32>>();
    let decode = |decoder: &mut dyn ComponentDecoder, llrs: &[f32]| {
        let mut messages = Messages::new();
        decoder.decode(&Batch::new(llrs, length)?, &mut messages);
        messages.outcome().map(|()| messages.values().to_vec())
    };

    let mut faults = Vec::new();
    let outputs = decode(decoder, &noisy)?;
    if outputs.len() != noisy.len() {
        faults.push(format!("wrote {} messages for {} LLRs", outputs.len(), noisy.len()));
        return Ok(Conformance { faults, distance_from_map: None });
    }
    let inputs = [
        ("noisy", noisy.clone()),
        ("zero", clean(0.0)),
        ("tied", clean(1.0)),
        ("huge", clean(1e30)),
        ("infinite", clean(f32::INFINITY)),
    ];
    for (kind, llrs) in inputs {
        if decode(decoder, &llrs)?.iter().any(|value| !value.is_finite()) {
            faults.push(format!("gave an output that is not finite for {kind} LLRs"));
        }
    }
    if decode(decoder, &noisy)?.iter().zip(&outputs).any(|(a, b)| a.to_bits() != b.to_bits()) {
        faults.push(
            "gave two different outputs for one input, so counts would depend on the threads"
                .into(),
        );
    }
    if has_memory(code, decoder)? {
        faults.push("keeps memory of earlier calls, so counts would depend on the threads".into());
    }
    let mirrored = times(&decode(decoder, &times(&noisy, &symbols))?, &symbols);
    let differs = |(a, b): &(&[f32], &[f32])| a.iter().zip(*b).any(|(a, b)| (a - b).abs() > 0.02);
    let asymmetric = mirrored.chunks(length).zip(outputs.chunks(length)).filter(differs).count();
    // A few words may differ where near-ties break the other way.
    if asymmetric > WORDS / 50 {
        faults.push(format!("is not symmetric: adding a codeword changed the output of {asymmetric} of {WORDS} words"));
    }
    if times(&decode(decoder, &clean(8.0))?, &symbols).iter().any(|&agreement| agreement < -0.02) {
        faults.push("contradicted a noiseless codeword; a positive LLR means bit 0".into());
    }
    let exact = MapDecoder::new(code).ok().map(|mut map| decode(&mut map, &noisy)).transpose()?;
    let total_distance = |exact: Vec<f32>| {
        exact.iter().zip(&outputs).map(|(a, b)| f64::from((a - b).abs())).sum::<f64>()
    };
    Ok(Conformance {
        faults,
        distance_from_map: exact.map(|exact| total_distance(exact) / outputs.len() as f64),
    })
}

/// Near-Gaussian LLRs of the all-zero word, with mean 4.5 and twice that variance.
fn noisy_zeros(random: &mut Pcg64Mcg, count: usize) -> Vec<f32> {
    let mut noise = || (0..12).map(|_| random.random::<f32>()).sum::<f32>() - 6.0;
    (0..count).map(|_| 4.5 + 3.0 * noise()).collect()
}

/// Whether the output for some words changes with the words of the half iterations before.
pub fn has_memory(code: &Code, decoder: &mut dyn ComponentDecoder) -> Result<bool, DecoderError> {
    const PROBED_WORDS: usize = 16;
    let (length, mut random) = (code.length(), Pcg64Mcg::seed_from_u64(2));
    // Each word has a few errors, so that a decoder of any strength has something to correct.
    let mut words = noisy_zeros(&mut random, PROBED_WORDS * length);
    for (number, word) in words.chunks_exact_mut(length).enumerate() {
        word.iter_mut().for_each(|llr| *llr = llr.abs());
        (0..=number % 3).for_each(|_| word[random.random_range(0..length)] *= -1.0);
    }
    let mut after = |factor: f32| {
        let (earlier, mut messages) =
            (Vec::from_iter(words.iter().map(|llr| factor * llr)), Messages::new());
        for (half_iteration, llrs) in [&earlier, &earlier, &words].into_iter().enumerate() {
            decoder.decode(
                &Batch::new(llrs, length)?.in_half_iteration(half_iteration),
                &mut messages,
            );
            messages.outcome()?;
        }
        Ok(Vec::from_iter(messages.values().iter().map(|value| value.to_bits())))
    };
    Ok::<_, DecoderError>(after(0.1)? != after(10.0)?)
}
