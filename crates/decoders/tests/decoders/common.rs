//! Codes, words, decoders and comparisons that the tests share.

use pppc_codes::{Code, EbchCode, PolarCode};
use pppc_decoders::{
    Batch, ChaseOutput, ChasePyndiah, ComponentDecoder, Implementation, Kernel, ListDecoder,
    ListSettings, Messages, check_conformance,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

pub(crate) fn seeded(seed: u64) -> Pcg64Mcg {
    Pcg64Mcg::seed_from_u64(seed)
}

pub(crate) fn ebch(length: usize, dimension: usize) -> Code {
    EbchCode::new(length, dimension).unwrap().into()
}

/// A code of random dimension, whose light rows are more often frozen, with random constraints.
pub(crate) fn random_code(length: usize, max_dimension: usize, random: &mut Pcg64Mcg) -> Code {
    let mut order: Vec<usize> = (0..length).collect();
    order.sort_by_cached_key(|position| position.count_ones() * 4 + random.random_range(0..8));
    let dimension = random.random_range(1..=max_dimension);

    let mut constraints = Vec::new();
    for &position in &order[..length - dimension] {
        let is_dynamic = random.random_ratio(1, 2);
        let terms = if is_dynamic {
            (0..position).filter(|_| random.random_ratio(1, 3)).collect()
        } else {
            Vec::new()
        };
        constraints.push((position, terms));
    }
    PolarCode::new(length, &[], &constraints).unwrap().into()
}

/// The BPSK symbol of a bit.
pub(crate) fn symbol(bit: u8) -> f32 {
    1.0 - 2.0 * f32::from(bit)
}

/// Random codewords as LLRs of this mean magnitude, with the variance of an AWGN channel.
pub(crate) fn noisy_words(code: &Code, words: usize, mean: f32, random: &mut Pcg64Mcg) -> Vec<f32> {
    let mut llrs = Vec::new();
    for _ in 0..words {
        let message: Vec<u8> = (0..code.dimension()).map(|_| random.random_range(0..2)).collect();
        for bit in code.encode(&message).unwrap() {
            let noise = (0..12).map(|_| random.random::<f32>()).sum::<f32>() - 6.0;
            llrs.push(symbol(bit) * mean + (2.0 * mean).sqrt() * noise);
        }
    }
    llrs
}

/// Every kernel of this CPU with the exact rules, and the reference.
pub(crate) fn exact_implementations() -> impl Iterator<Item = Implementation> {
    Kernel::available().into_iter().map(Implementation::Simd).chain([Implementation::Reference])
}

pub(crate) fn list_decoder(
    code: &Code,
    settings: &ListSettings,
    implementation: Implementation,
) -> ListDecoder {
    ListDecoder::new(code, &settings.clone().with_implementation(implementation)).unwrap()
}

pub(crate) fn chase(code: &Code, p: usize, output: ChaseOutput) -> ChasePyndiah {
    ChasePyndiah::new(code, p).unwrap().with_output(output)
}

pub(crate) fn decode(decoder: &mut dyn ComponentDecoder, code: &Code, llrs: &[f32]) -> Vec<f32> {
    let mut messages = Messages::new();
    decoder.decode(&Batch::new(llrs, code.length()).unwrap(), &mut messages);
    messages.values().to_vec()
}

pub(crate) fn decide(decoder: &mut dyn ComponentDecoder, code: &Code, llrs: &[f32]) -> Vec<u8> {
    // This is no bit, so it shows a position that was not written.
    let mut bits = vec![9; llrs.len()];
    let batch = Batch::new(llrs, code.length()).unwrap();
    decoder.decide(&batch, &mut Messages::new(), &mut bits).unwrap();
    bits
}

pub(crate) fn clamped(values: &[f32], limit: f32) -> Vec<f32> {
    values.iter().map(|value| value.clamp(-limit, limit)).collect()
}

pub(crate) fn largest_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).max_by(f32::total_cmp).unwrap()
}

#[track_caller]
pub(crate) fn assert_close(output: &[f32], expected: &[f32], tolerance: f32) {
    let difference = largest_difference(output, expected);
    assert!(difference < tolerance, "an output is off by {difference}, not less than {tolerance}");
}

#[track_caller]
pub(crate) fn assert_conforms(code: &Code, decoder: &mut dyn ComponentDecoder) {
    let report = check_conformance(code, decoder).unwrap();
    assert!(report.faults.is_empty() && report.warnings.is_empty(), "{report:?}");
}
