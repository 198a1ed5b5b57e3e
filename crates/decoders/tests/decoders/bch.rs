//! Plain BCH codes with every decoder, bounded-distance decoding, and extreme inputs.

use pppc_codes::{Code, EbchCode, PolarCode};
use pppc_decoders::{
    Batch, BoundedDistance, ChaseOutput, ChasePyndiah, ComponentDecoder, Implementation, Kernel,
    ListDecoder, ListSettings, MapDecoder, Messages, Sogrand, check_conformance,
};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::common::{all_codewords, brute_force_map, decode, largest_difference, noisy_words};

fn decide(decoder: &mut dyn ComponentDecoder, length: usize, llrs: &[f32]) -> Vec<u8> {
    let mut bits = vec![0; llrs.len()];
    decoder.decide(&Batch::new(llrs, length).unwrap(), &mut Messages::new(), &mut bits).unwrap();
    bits
}

#[test]
fn every_decoder_takes_a_plain_bch_code() {
    let whole = Code::bch(EbchCode::new(16, 7).unwrap().with_highest_power_first());
    for code in [whole.shortened(2).unwrap(), whole, Code::bch(EbchCode::new(8, 4).unwrap())] {
        let llrs = noisy_words(&code, 40, 3.0, &mut Pcg64Mcg::seed_from_u64(1));
        let exact = brute_force_map(&code, &llrs);
        let outputs = [
            decode(MapDecoder::new(&code).unwrap(), &code, &llrs),
            decode(ListDecoder::new(&code, &ListSettings::so_scl(128)).unwrap(), &code, &llrs),
            decode(Sogrand::new(&code, 4096, 1 << 20).unwrap(), &code, &llrs),
        ];
        outputs.iter().for_each(|output| assert!(largest_difference(output, &exact) < 0.01));
        let mut list = ListDecoder::new(&code, &ListSettings::scl(128)).unwrap();
        let mut chase = ChasePyndiah::new(&code, 6).unwrap().with_output(ChaseOutput::CoveredSpace);
        assert_eq!(
            decide(&mut chase, code.length(), &llrs),
            decide(&mut list, code.length(), &llrs)
        );
        assert_eq!(check_conformance(&code, &mut chase).unwrap().faults, [""; 0]);
    }
}

#[test]
fn bounded_distance_decoding_agrees_with_brute_force() {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    for (length, t, shorten) in [
        (8, 1, 0),
        (16, 1, 0),
        (16, 2, 3),
        (16, 3, 0),
        (32, 2, 12),
        (32, 3, 6),
        (32, 5, 0),
        (64, 11, 8),
    ] {
        let ebch = EbchCode::correcting(length, t).unwrap();
        let mirrored = ebch.clone().with_highest_power_first();
        for code in [Code::from(ebch.clone()), Code::bch(ebch), Code::bch(mirrored)] {
            let code = code.shortened(shorten).unwrap();
            let (codewords, mut decoder) =
                (all_codewords(&code), BoundedDistance::new(&code).unwrap());
            for _ in 0..300 {
                let mut word = codewords[random.random_range(0..codewords.len())].clone();
                for _ in 0..random.random_range(0..t + 5) {
                    word[random.random_range(0..code.length())] ^= 1;
                }
                let is_near =
                    |other: &&Vec<u8>| other.iter().zip(&word).filter(|(a, b)| a != b).count() <= t;
                let nearest = codewords.iter().find(is_near);
                let llrs: Vec<f32> = word.iter().map(|&bit| 2.0 - 4.0 * f32::from(bit)).collect();
                assert_eq!(&decide(&mut decoder, code.length(), &llrs), nearest.unwrap_or(&word));
                let signs = (0..code.length())
                    .map(|j| nearest.map_or(0.0, |c| 1.0 - 2.0 * f32::from(c[j])));
                assert!(signs.eq(decode(BoundedDistance::new(&code).unwrap(), &code, &llrs)));
            }
        }
    }
}

#[test]
fn saturated_inputs_change_no_decision() {
    let code = Code::from(EbchCode::new(16, 11).unwrap());
    let fast = ListSettings::so_scl(8)
        .with_implementation(Implementation::Fast(Kernel::selected().unwrap()));
    let decoders: [Box<dyn ComponentDecoder>; 3] = [
        Box::new(MapDecoder::new(&code).unwrap()),
        Box::new(MapDecoder::fast(&code).unwrap()),
        Box::new(ListDecoder::new(&code, &fast).unwrap()),
    ];
    for mut decoder in decoders {
        // A word of weight 4 through bit 3 costs three times the others' magnitude.
        for (others, wrong, is_corrected) in
            [(900.0, -900.0, true), (200.0, -900.0, false), (1e9, -1e9, true)]
        {
            let mut llrs = [others; 16];
            llrs[3] = wrong;
            assert_eq!(decide(decoder.as_mut(), 16, &llrs)[3] == 0, is_corrected);
            let mut messages = Messages::new();
            decoder.decode(&Batch::new(&llrs, 16).unwrap(), &mut messages);
            assert!(others > 1e3 || (wrong + messages.values()[3] > 0.0) == is_corrected);
        }
    }
}

#[test]
fn sums_over_a_long_trellis_do_not_overflow() {
    let code = Code::from(PolarCode::reed_muller(4096, 11).unwrap());
    let mut llrs = vec![1.0_f32; 4096];
    for decoder in [MapDecoder::new(&code), MapDecoder::fast(&code)] {
        assert!(decode(decoder.unwrap(), &code, &llrs).iter().all(|value| value.abs() < 1e-3));
    }
    // With two checks, the weak half overflows and the strong half must still be exact.
    let halves = pppc_codes::BitMatrix::from_fn(2, 4096, |row, column| (column < 3) == (row == 0));
    let code = Code::from_parity_check(&halves).unwrap();
    llrs[..3].fill(2.0);
    let exact = 2.0 * 1.0_f32.tanh().powi(2).atanh();
    assert!((decode(MapDecoder::new(&code).unwrap(), &code, &llrs)[0] - exact).abs() < 1e-4);
}

/// Every word against the nearest codeword, by brute force.
#[test]
fn bounded_distance_decoding_takes_any_small_code() {
    use pppc_codes::{Code, EbchCode, PolarCode};
    use pppc_decoders::{Batch, BoundedDistance, ChasePyndiah, ComponentDecoder, Messages};

    let checked = Code::bch(EbchCode::new(16, 7).unwrap().with_extra_checks(2).unwrap());
    let codes = [
        (Code::single_parity_check(6).unwrap(), 0),
        (PolarCode::reed_muller(8, 1).unwrap().into(), 1),
        (
            Code::from_generator(Code::bch(EbchCode::new(16, 5).unwrap()).generator_matrix())
                .unwrap(),
            3,
        ),
        (Code::bch(EbchCode::new(16, 5).unwrap().with_primitive_polynomial(0o31).unwrap()), 3),
        (checked, 2),
    ];
    for (code, t) in codes {
        let bits = |number: usize, count: usize| {
            Vec::from_iter((0..count).map(|bit| (number >> bit & 1) as u8))
        };
        let codewords: Vec<_> = (0..1 << code.dimension())
            .map(|number| code.encode(&bits(number, code.dimension())).unwrap())
            .collect();
        let (mut bdd, mut chase) =
            (BoundedDistance::new(&code).unwrap(), ChasePyndiah::new(&code, 0).unwrap());
        assert_eq!(bdd.correctable(), t);
        for word in (0..1 << code.length()).map(|number| bits(number, code.length())) {
            let near = codewords
                .iter()
                .find(|codeword| codeword.iter().zip(&word).filter(|(a, b)| a != b).count() <= t);
            let (llrs, mut decided) =
                (Vec::from_iter(word.iter().map(|&bit| 1.0 - 2.0 * f32::from(bit))), word.clone());
            for decoder in [&mut bdd as &mut dyn ComponentDecoder, &mut chase] {
                decoder
                    .decide(
                        &Batch::new(&llrs, llrs.len()).unwrap(),
                        &mut Messages::new(),
                        &mut decided,
                    )
                    .unwrap();
                assert_eq!(&decided, near.unwrap_or(&word));
            }
        }
    }
}
