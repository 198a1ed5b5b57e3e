//! `implementation: fast`, and decisions on every engine.

use pppc_codes::{Code, EbchCode, PolarCode};
use pppc_decoders::{
    Batch, ChaseOutput, ChasePyndiah, ComponentDecoder, Implementation, Kernel, ListDecoder,
    ListSettings, MapDecoder, Messages,
};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::common::{brute_force_map, decode, largest_difference, noisy_words, random_code};
use crate::vectors::paper_code;

fn fast(code: &Code, settings: &ListSettings, kernel: Kernel) -> ListDecoder {
    ListDecoder::new(code, &settings.clone().with_implementation(Implementation::Fast(kernel)))
        .unwrap()
}

fn decide(mut decoder: ListDecoder, code: &Code, llrs: &[f32]) -> Vec<u8> {
    let mut bits = vec![0; llrs.len()];
    decoder
        .decide(&Batch::new(llrs, code.length()).unwrap(), &mut Messages::new(), &mut bits)
        .unwrap();
    bits
}

#[test]
fn a_full_fast_list_is_close_to_map() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for (length, dimension) in
        [16, 32, 64].repeat(5).into_iter().zip([3, 3, 4, 5].into_iter().cycle())
    {
        let code = random_code(length, dimension, &mut random);
        let llrs = noisy_words(&code, 9, 1.5, &mut random);
        let output = decode(
            fast(&code, &ListSettings::so_scl(1 << dimension), Kernel::selected().unwrap()),
            &code,
            &llrs,
        );
        // A bit that is always zero is certain, which the two write differently.
        let [output, exact]: [Vec<f32>; 2] = [output, brute_force_map(&code, &llrs)]
            .map(|values| values.iter().map(|value| value.min(300.0)).collect());
        assert!(
            largest_difference(&output, &exact) < 0.4,
            "{}",
            largest_difference(&output, &exact)
        );
    }
}

#[test]
fn fast_lists_stay_close_to_exact_ones_and_are_the_same_on_every_kernel() {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    let codes: [(Code, f32); 6] = [
        (paper_code("polar-64-51-6").into(), 6.0),
        (paper_code("polar-256-171-12").into(), 4.5),
        (EbchCode::new(16, 11).unwrap().into(), 4.0),
        (EbchCode::new(256, 231).unwrap().into(), 9.0),
        (PolarCode::reed_muller(128, 3).unwrap().convolved(&[1, 1, 0, 1, 1]).unwrap().into(), 4.0),
        (PolarCode::from_design_snr(4096, 1024, 1.0).unwrap().into(), 1.3),
    ];
    for (code, mean) in codes {
        let (length, words) = (code.length(), (300_000 / code.length()).min(150));
        let llrs = noisy_words(&code, words, mean, &mut random);
        for settings in [1, 2, 3, 4, 7, 8, 11, 16, 32]
            .map(ListSettings::so_scl)
            .into_iter()
            .chain([6, 20].map(ListSettings::scl))
        {
            let exact = decode(ListDecoder::new(&code, &settings).unwrap(), &code, &llrs);
            let outputs = Kernel::available()
                .into_iter()
                .map(|kernel| decode(fast(&code, &settings, kernel), &code, &llrs));
            let outputs: Vec<_> = outputs.collect();
            assert!(outputs.windows(2).all(|pair| pair[0] == pair[1]));
            let alone = decode(
                fast(&code, &settings, Kernel::selected().unwrap()),
                &code,
                &llrs[41 * length..42 * length],
            );
            assert_eq!(alone, outputs[0][41 * length..42 * length]);
            let distance: f32 = exact.iter().zip(&outputs[0]).map(|(a, b)| (a - b).abs()).sum();
            let share = distance / exact.iter().map(|value| value.abs()).sum::<f32>();
            assert!(share < 0.2, "{share} at length {length} with {settings:?}");
        }
    }
}

#[test]
fn fast_and_long_lists_decide_for_codewords_and_ties_do_no_harm() {
    let mut random = Pcg64Mcg::seed_from_u64(3);
    for length in [16, 32, 64, 256].repeat(3) {
        let code = random_code(length, length * 7 / 8, &mut random);
        let sent = noisy_words(&code, 37, 1e30, &mut random);
        let noisy = noisy_words(&code, 37, 2.0, &mut random);
        let hard = |magnitude: f32| noisy.iter().map(|llr| magnitude.copysign(*llr)).collect();
        for (list_size, kernel) in
            [1, 3, 8, 16, 27, 50, 256].into_iter().zip(Kernel::available().into_iter().cycle())
        {
            let decoder = || fast(&code, &ListSettings::so_scl(list_size), kernel);
            assert!(
                decide(decoder(), &code, &sent)
                    .iter()
                    .zip(&sent)
                    .all(|(&bit, llr)| (bit == 1) == (*llr < 0.0))
            );
            assert!(
                decode(decoder(), &code, &sent)
                    .iter()
                    .zip(&sent)
                    .all(|(value, llr)| value * llr.signum() > -0.1)
            );
            for llrs in [noisy.clone(), hard(0.0), hard(2.0), hard(f32::INFINITY)] {
                for word in decide(decoder(), &code, &llrs).chunks(length) {
                    let message: Vec<u8> =
                        code.information_set().iter().map(|&position| word[position]).collect();
                    assert_eq!(code.encode(&message).unwrap(), word);
                }
            }
        }
    }
}

#[test]
fn fast_map_agrees_with_the_trellis_on_every_word() {
    let mut random = Pcg64Mcg::seed_from_u64(4);
    let codes: [Code; 4] = [
        EbchCode::new(64, 51).unwrap().into(),
        EbchCode::new(128, 120).unwrap().into(),
        paper_code("polar-64-51-6").into(),
        PolarCode::reed_muller(64, 5).unwrap().into(),
    ];
    for code in codes {
        let mut llrs = Vec::new();
        for mean in [1e-6, 0.5, 4.0, 7.0, 9.0, 10.0, 11.0, 13.0, 16.0, 25.0, 40.0, 1e3, 1e30] {
            let mut words = noisy_words(&code, 12, mean, &mut random);
            words.iter_mut().step_by(149).for_each(|llr| *llr = 0.0);
            words.iter_mut().step_by(211).for_each(|llr| *llr *= -1.0);
            words.iter_mut().step_by(97).for_each(|llr| *llr = f32::INFINITY.copysign(*llr));
            llrs.extend(words.iter().map(|llr| mean.copysign(*llr)).take(2 * code.length()));
            llrs.extend(words);
        }
        let [exact, fast] = [MapDecoder::new, MapDecoder::fast]
            .map(|make| decode(make(&code).unwrap(), &code, &llrs));
        assert!(largest_difference(&exact, &fast) < 0.01);
    }
}

#[test]
fn fast_covered_space_agrees_with_the_plain_one_on_every_word() {
    let mut random = Pcg64Mcg::seed_from_u64(5);
    let ebch = |length, dimension| Code::from(EbchCode::new(length, dimension).unwrap());
    let codes = [
        ebch(8, 4),
        ebch(32, 26),
        ebch(256, 239),
        ebch(128, 106),
        ebch(64, 51).shortened(9).unwrap(),
    ];
    for (code, p) in codes.iter().flat_map(|code| [0, 3, 6].map(|p| (code, p))) {
        let decoder = || ChasePyndiah::new(code, p).unwrap().with_output(ChaseOutput::CoveredSpace);
        for mean in [1e-6, 0.5, 4.0, 9.0, 13.0, 25.0, 60.0] {
            let mut llrs = noisy_words(code, 20, mean, &mut random);
            llrs.iter_mut().step_by(149).for_each(|llr| *llr = 0.0);
            llrs.iter_mut().step_by(211).for_each(|llr| *llr *= -1.0);
            let [plain, fast] =
                [decoder(), decoder().fast()].map(|decoder| decode(decoder, code, &llrs));
            // Both are certain there, and end at different values.
            let [plain, fast]: [Vec<f32>; 2] = [plain, fast]
                .map(|values| values.iter().map(|value| value.clamp(-300.0, 300.0)).collect());
            let difference = largest_difference(&plain, &fast);
            assert!(
                difference < 0.002,
                "{difference} at length {}, p = {p}, mean {mean}",
                code.length()
            );
        }
        assert!(
            pppc_decoders::check_conformance(code, &mut decoder().fast())
                .unwrap()
                .faults
                .is_empty()
        );
    }
}

/// Its arithmetic is plain, so a CPU that rounded differently would change this sum.
#[test]
fn fast_covered_space_has_the_same_bits_on_every_cpu() {
    let code = Code::from(EbchCode::new(64, 51).unwrap());
    let llrs: Vec<f32> =
        (0..6400_u32).map(|index| (index * index % 997) as f32 / 100.0 - 0.4).collect();
    let decoder =
        ChasePyndiah::new(&code, 5).unwrap().with_output(ChaseOutput::CoveredSpace).fast();
    let sum: u64 =
        decode(decoder, &code, &llrs).iter().map(|value| u64::from(value.to_bits())).sum();
    assert_eq!(sum, 7_094_570_710_983);
}
