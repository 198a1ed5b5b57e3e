//! OSD against sums over all words and the shared vectors, and its kernels against its twin.

use pppc_codes::{BitMatrix, Code};
use pppc_decoders::{
    Batch, ComponentDecoder, Implementation, Kernel, LLR_LIMIT, Messages, OsdDecoder, OsdSettings,
};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use crate::brute_force::{Space, brute_force_map, maximum_likelihood};
use crate::common::{
    assert_close, assert_conforms, clamped, decide, decode, ebch, exact_implementations,
    noisy_words, seeded, symbol,
};
use crate::vectors::{paper_code, read};

/// The kernel is exact for a-posteriori LLRs up to this magnitude.
const EXACT_RANGE: f32 = 50.0;

fn osd(code: &Code, settings: &OsdSettings, implementation: Implementation) -> OsdDecoder {
    OsdDecoder::new(code, &settings.clone().with_implementation(implementation)).unwrap()
}

fn all_orders() -> [OsdSettings; 3] {
    [0, 1, 2].map(OsdSettings::new)
}

/// A code of any length, whose matrix may have equal columns, empty ones and dependent rows.
fn random_matrix_code(length: usize, rows: usize, random: &mut Pcg64Mcg) -> Code {
    let mut row = || (0..length).map(|_| random.random_range(0..2)).collect();
    let rows: Vec<Vec<u8>> = (0..rows).map(|_| row()).collect();
    Code::from_parity_check(&BitMatrix::from_rows(&rows).unwrap()).unwrap()
}

/// The kernel holds 30 checks in a lane, and takes four positions at a time.
fn codes_of_all_sizes() -> Vec<Code> {
    let mut random = seeded(5);
    let mut codes = vec![ebch(64, 51), ebch(128, 113).shortened(19).unwrap(), ebch(128, 85)];
    codes.push(Code::from_generator(&BitMatrix::from_rows(&[[1, 0], [0, 1]]).unwrap()).unwrap());
    for (length, checks) in [(3, 1), (13, 2), (45, 30), (50, 31), (74, 60), (75, 61), (83, 64)] {
        let code = random_matrix_code(length, checks, &mut random);
        assert_eq!(code.dimension(), length - checks);
        codes.push(code);
    }
    codes
}

/// The free positions, the least reliable first. They are the most reliable information set: a
/// position is free if the codewords tell it apart from the more reliable free ones.
fn free_positions(space: &Space) -> Vec<usize> {
    let values_on = |set: u32| {
        let mut values: Vec<u32> = space.codewords.iter().map(|flips| flips & set).collect();
        values.sort_unstable();
        values.dedup();
        values.len()
    };
    let mut free = Vec::new();
    let mut set = 0;
    for position in space.by_reliability(space.llrs.len()).into_iter().rev() {
        if values_on(set | 1 << position) > values_on(set) {
            set |= 1 << position;
            free.insert(0, position);
        }
    }
    free
}

/// The extrinsic LLRs and the best word's flips, from sums over all words of the code's length.
fn by_definition(space: &Space, order: usize, pairs_among: usize) -> (Vec<f32>, u32) {
    let free = free_positions(space);
    let set_of = |positions: &[usize]| positions.iter().map(|position| 1 << position).sum::<u32>();
    let all_free = set_of(&free);
    let paired = set_of(&free[..pairs_among.min(free.len())]);
    let is_tried = |flips: &u32| {
        let pattern = flips & all_free;
        let count = pattern.count_ones() as usize;
        count <= order && (count < 2 || pattern & !paired == 0)
    };

    let list: Vec<u32> = space.codewords.iter().copied().filter(is_tried).collect();
    let words = 1 << space.llrs.len();
    let untried: f64 =
        (0..words).filter(|flips| !is_tried(flips)).map(|flips| space.probability(flips)).sum();
    let unseen = untried * space.codewords.len() as f64 / f64::from(words);
    let best = list.iter().max_by(|&&a, &&b| space.probability(a).total_cmp(&space.probability(b)));
    (space.extrinsic(&list, unseen), *best.unwrap())
}

#[test]
fn osd_follows_its_definition() {
    let mut random = seeded(1);
    let codes = [
        ebch(16, 7),
        ebch(16, 11).shortened(3).unwrap(),
        random_matrix_code(11, 3, &mut random),
        random_matrix_code(14, 8, &mut random),
    ];
    for code in codes {
        for word in noisy_words(&code, 5, 2.0, &mut random).chunks(code.length()) {
            let space = Space::new(&code, word);
            for (order, pairs_among) in [(0, 2), (1, 2), (2, 2), (2, 5), (2, 256)] {
                let (extrinsic, best) = by_definition(&space, order, pairs_among);
                let bit =
                    |position: usize| (best >> position & 1) as u8 ^ u8::from(word[position] < 0.0);
                let codeword: Vec<u8> = (0..word.len()).map(bit).collect();

                let settings = OsdSettings::new(order).with_pairs_among(pairs_among);
                for implementation in exact_implementations() {
                    let mut decoder = osd(&code, &settings, implementation);
                    assert_close(&decode(&mut decoder, &code, word), &extrinsic, 2e-4);
                    assert_eq!(decide(&mut decoder, &code, word), codeword);
                }
            }
        }
    }
}

#[test]
fn trying_every_pattern_gives_map_and_maximum_likelihood() {
    let mut random = seeded(2);
    for (order, length, checks) in [(1, 9, 8), (2, 9, 8), (2, 12, 10), (2, 2, 1)] {
        let code = loop {
            let code = random_matrix_code(length, checks, &mut random);
            if code.dimension() <= order {
                break code;
            }
        };
        let llrs = noisy_words(&code, 20, 1.5, &mut random);
        // A position that is zero in every codeword has an infinite LLR.
        let map = clamped(&brute_force_map(&code, &llrs), EXACT_RANGE);
        for implementation in exact_implementations() {
            let mut decoder = osd(&code, &OsdSettings::new(order), implementation);
            assert_close(&clamped(&decode(&mut decoder, &code, &llrs), EXACT_RANGE), &map, 2e-4);
            assert_eq!(decide(&mut decoder, &code, &llrs), maximum_likelihood(&code, &llrs));
        }
    }
}

#[test]
fn osd_matches_the_shared_vectors() {
    let code = Code::from(paper_code("polar-64-51-6"));
    let lines = read("osd-polar-64-51-6", "jsonl");
    assert_eq!(lines.lines().count(), 8);
    for line in lines.lines() {
        let vector: serde_json::Value = serde_json::from_str(line).unwrap();
        let field = |key: &str| serde_json::from_value::<Vec<f32>>(vector[key].clone()).unwrap();
        for (order, settings) in all_orders().iter().enumerate() {
            for implementation in exact_implementations() {
                let output =
                    decode(&mut osd(&code, settings, implementation), &code, &field("llr"));
                let tolerance =
                    if implementation == Implementation::Reference { 5e-6 } else { 1e-4 };
                assert_close(&output, &field(&format!("order_{order}")), tolerance);
            }
        }
    }
}

/// Where an input is overturned beyond the exact range, the a-posteriori LLR must only reach it.
#[track_caller]
fn assert_kernels_match(code: &Code, settings: &OsdSettings, llrs: &[f32], tolerance: f32) {
    let mut twin = osd(code, settings, Implementation::Reference);
    let exact = decode(&mut twin, code, llrs);
    let codewords = decide(&mut twin, code, llrs);

    for kernel in Kernel::available() {
        let mut decoder = osd(code, settings, Implementation::Simd(kernel));
        assert_eq!(decide(&mut decoder, code, llrs), codewords, "{settings:?}");
        for (index, output) in decode(&mut decoder, code, llrs).into_iter().enumerate() {
            let llr = llrs[index].clamp(-LLR_LIMIT, LLR_LIMIT);
            let support = |value: f32| ((llr + value) * llr.signum()).max(-EXACT_RANGE);
            let error = (support(output) - support(exact[index])).abs();
            // Near the end of the range, the least masses are rounded up.
            let allowed = if support(output) < EXACT_RANGE { tolerance } else { 0.02 };
            assert!(error < allowed, "{settings:?} gave {output} for {} at {llr}", exact[index]);
        }
    }
}

#[track_caller]
fn assert_kernels_match_the_twin(code: &Code, llrs: &[f32], tolerance: f32) {
    for settings in all_orders() {
        assert_kernels_match(code, &settings, llrs, tolerance);
    }
}

#[test]
fn the_kernels_match_the_twin_with_the_most_pairs() {
    let code = ebch(512, 493).shortened(230).unwrap();
    let llrs = noisy_words(&code, 1, 8.0, &mut seeded(10));
    assert_kernels_match(&code, &OsdSettings::new(2).with_pairs_among(256), &llrs, 3e-4);
}

#[test]
fn a_huge_input_gets_an_extrinsic_output() {
    let code = Code::from_parity_check(&BitMatrix::from_rows(&[[1, 1, 1]]).unwrap()).unwrap();
    let llrs = [1.0, -1.0, 100.0];
    for implementation in exact_implementations() {
        let output = decode(&mut osd(&code, &OsdSettings::new(2), implementation), &code, &llrs);
        assert_close(&output, &brute_force_map(&code, &llrs), 2e-4);
    }
}

#[test]
fn a_simulated_batch_differs_only_beyond_the_exact_range() {
    let code = ebch(64, 51);
    let llrs = noisy_words(&code, 20, 40.0, &mut seeded(11));
    let batch = Batch::new(&llrs, 64).unwrap().simulated();
    let posteriors = |outputs: &[f32]| {
        let sums: Vec<f32> = llrs.iter().zip(outputs).map(|(llr, output)| llr + output).collect();
        clamped(&sums, EXACT_RANGE)
    };
    for settings in all_orders() {
        let mut decoder = OsdDecoder::new(&code, &settings).unwrap();
        let mut messages = Messages::new();
        decoder.decode(&batch, &mut messages);
        assert_eq!(posteriors(messages.values()), posteriors(&decode(&mut decoder, &code, &llrs)));
    }
}

#[test]
fn the_kernels_match_the_twin_at_every_signal_to_noise_ratio() {
    let mut random = seeded(3);
    for code in codes_of_all_sizes() {
        for mean in [0.01, 3.0, 8.0, 40.0] {
            assert_kernels_match_the_twin(&code, &noisy_words(&code, 5, mean, &mut random), 3e-4);
        }
    }
}

#[test]
fn the_kernels_match_the_twin_on_a_long_code() {
    let code = ebch(1024, 1003);
    let mut llrs = noisy_words(&code, 1, 11.0, &mut seeded(4));
    // The weight of the untried patterns of this word is beyond single precision.
    llrs.extend(noisy_words(&code, 1, 0.5, &mut seeded(4)));
    assert_kernels_match_the_twin(&code, &llrs, 3e-4);
}

#[test]
fn the_kernels_match_the_twin_on_zero_tied_huge_and_infinite_inputs() {
    let mut random = seeded(6);
    let kinds: [&[f32]; 6] = [
        &[0.0],
        &[2.0],
        &[0.0, 1.0, 2.0, 3.0],
        &[f32::INFINITY],
        &[0.0, 1e30, 1e30, 1e30, 1e30],
        &[0.5, 3.0, 70.0, 200.0, 200.0, 900.0],
    ];
    for code in codes_of_all_sizes() {
        let mut llrs = Vec::new();
        for magnitudes in kinds {
            for sign in noisy_words(&code, 2, 7.0, &mut random) {
                llrs.push(magnitudes[random.random_range(0..magnitudes.len())].copysign(sign));
            }
        }
        assert_kernels_match_the_twin(&code, &llrs, 0.02);
    }
}

#[test]
fn ties_break_by_position_and_never_by_sign() {
    let code = ebch(32, 21);
    let mut random = seeded(7);
    let tied: Vec<f32> = noisy_words(&code, 30, 3.0, &mut random)
        .iter()
        .map(|llr| (llr / 3.0).round().clamp(-2.0, 2.0))
        .collect();
    let message: Vec<u8> = (0..21).map(|_| random.random_range(0..2)).collect();
    let codeword = code.encode(&message).unwrap();
    let with_codeword = |values: &[f32]| -> Vec<f32> {
        values
            .iter()
            .zip(codeword.iter().cycle())
            .map(|(value, &bit)| value * symbol(bit))
            .collect()
    };

    for settings in all_orders() {
        for implementation in exact_implementations() {
            let mut decoder = osd(&code, &settings, implementation);
            let expected = with_codeword(&decode(&mut decoder, &code, &tied));
            assert_close(&decode(&mut decoder, &code, &with_codeword(&tied)), &expected, 1e-6);

            let decided = decide(&mut decoder, &code, &tied);
            let expected: Vec<u8> =
                decided.iter().zip(codeword.iter().cycle()).map(|(a, b)| a ^ b).collect();
            assert_eq!(decide(&mut decoder, &code, &with_codeword(&tied)), expected);
        }
    }
}

#[test]
fn a_word_gives_the_same_bits_in_any_batch() {
    let code = ebch(64, 51);
    let llrs = noisy_words(&code, 37, 4.0, &mut seeded(8));
    for settings in all_orders() {
        for kernel in Kernel::available() {
            let mut decoder = osd(&code, &settings, Implementation::Simd(kernel));
            let together = decode(&mut decoder, &code, &llrs);
            let alone = llrs.chunks(64).flat_map(|word| decode(&mut decoder, &code, word));
            assert_eq!(alone.collect::<Vec<_>>(), together);
        }
    }
}

/// Only the portable kernel rounds differently, since it has no fused multiply-add.
#[test]
fn avx2_and_avx512_give_the_same_bits() {
    let llrs: Vec<f32> =
        (0..128 * 21_u32).map(|index| (index * index % 997) as f32 / 90.0 - 0.4).collect();
    for kernel in Kernel::available().into_iter().filter(|kernel| kernel.name() != "portable") {
        let mut sum = 0;
        for code in [ebch(64, 51), ebch(128, 85)] {
            for settings in all_orders() {
                let mut decoder = osd(&code, &settings, Implementation::Simd(kernel));
                let mut messages = Messages::new();
                decoder
                    .decode(&Batch::new(&llrs, code.length()).unwrap().simulated(), &mut messages);
                sum +=
                    messages.values().iter().map(|value| u64::from(value.to_bits())).sum::<u64>();
            }
        }
        assert_eq!(sum, 17_694_277_880_938, "{}", kernel.name());
    }
}

#[test]
fn osd_conforms() {
    for settings in all_orders() {
        // Without a check, the output of order 0 has nothing to follow but its own input.
        for code in codes_of_all_sizes().iter().filter(|code| code.dimension() < code.length()) {
            for kernel in Kernel::available() {
                assert_conforms(code, &mut osd(code, &settings, Implementation::Simd(kernel)));
            }
        }
        let code = ebch(16, 11);
        assert_conforms(&code, &mut osd(&code, &settings, Implementation::Reference));
    }
}

#[test]
fn settings_and_codes_beyond_the_limits_are_refused() {
    let refusal =
        |code: &Code, settings| OsdDecoder::new(code, &settings).err().unwrap().to_string();
    let code = ebch(64, 51);
    assert_eq!(refusal(&code, OsdSettings::new(3)), "order is 3, but must be from 0 to 2");
    assert_eq!(
        refusal(&code, OsdSettings::new(2).with_pairs_among(1)),
        "pairs_among is 1, but must be from 2 to 256"
    );

    let cause = refusal(&random_matrix_code(90, 65, &mut seeded(9)), OsdSettings::new(1));
    assert!(cause.contains("at most 64") && cause.contains("has 65") && cause.contains("SO-SCL"));
}
